// A USART's receive shift register: RM0008 27.3.3. It looks at each bit once, in its middle.
public class UsartReceiver
{
    readonly Chip chip;
    readonly Usart usart;
    readonly Alarm startBit;
    readonly Alarm stopBit;
    readonly Alarm delivery;
    readonly Alarm idle;
    readonly Alarm linBreak;
    CharacterFormat format;
    long start;
    // The levels so far, from the start bit on.
    uint levels;
    int sampled;
    bool isMarking = true;
    bool awaitsIdle;
    (uint Word, bool HasParityError, bool HasFramingError) received;

    public UsartReceiver(Chip chip, Usart usart)
    {
        this.chip = chip;
        this.usart = usart;
        startBit = new Alarm(chip.Scheduler, CheckStartBit);
        stopBit = new Alarm(chip.Scheduler, EndCharacter);
        delivery = new Alarm(chip.Scheduler, Deliver);
        idle = new Alarm(chip.Scheduler, ReportIdle);
        linBreak = new Alarm(chip.Scheduler, usart.NoticeLinBreak);
    }

    public void Reset()
    {
        foreach (var alarm in new[] { startBit, stopBit, delivery, idle, linBreak })
        {
            alarm.Cancel();
        }
        awaitsIdle = false;
    }

    public void FollowControl()
    {
        if (!usart.CanReceive)
        {
            Reset();
        }
        else if (usart.IsOnLine)
        {
            chip.Startup.NoticeListening();
        }
    }

    public void Hear(bool isNowMarking)
    {
        if (isNowMarking == isMarking)
        {
            return;
        }
        if (stopBit.IsSet)
        {
            Sample();
        }
        isMarking = isNowMarking;
        if (!usart.CanReceive)
        {
            return;
        }
        linBreak.Cancel();
        if (!isMarking && usart.IsLin)
        {
            linBreak.After(usart.Format.Halves(2 * usart.LinBreakBits - 1));
        }
        if (stopBit.IsSet)
        {
            return;
        }
        if (isMarking)
        {
            AwaitIdle(0);
        }
        else
        {
            BeginCharacter();
        }
    }

    void BeginCharacter()
    {
        chip.Wiring.Link.Check(usart, true);
        format = usart.Format;
        start = chip.Scheduler.Now;
        levels = 0;
        sampled = 0;
        idle.Cancel();
        startBit.After(format.Halves(1));
        stopBit.After(format.Halves(2 * format.WordBits + 3));
    }

    void CheckStartBit()
    {
        if (isMarking)
        {
            stopBit.Cancel();
            AwaitIdle(0);
        }
    }

    // The line has been at its level since the last edge, so this takes all the samples that are due.
    void Sample()
    {
        while (start + format.Halves(2 * sampled + 1) <= chip.Scheduler.Now)
        {
            levels = levels.With(sampled++, isMarking);
        }
    }

    void EndCharacter()
    {
        Sample();
        var word = levels.Field(1, format.WordBits);
        received = (word, format.WithParity(word) != word, !isMarking);
        awaitsIdle = true;
        if (isMarking)
        {
            AwaitIdle(format.StopHalves - 1);
        }
        // With more than one stop bit, RXNE comes at the end of the first.
        delivery.After(format.StopHalves > 2 ? format.Halves(1) : 0);
    }

    void Deliver() => usart.Deliver(received.Word, received.HasParityError, received.HasFramingError);

    // An idle frame is a whole frame of ones. It is reported once, until another character has come.
    void AwaitIdle(int halvesBefore)
    {
        if (awaitsIdle)
        {
            idle.After(format.Halves(halvesBefore + format.FrameHalves));
        }
    }

    void ReportIdle()
    {
        awaitsIdle = false;
        usart.NoticeIdle();
    }
}
