// A USART's transmit shift register: RM0008 27.3.2.
using System;

public class UsartTransmitter
{
    const int LinBreakBits = 13;

    readonly Chip chip;
    readonly Usart usart;
    readonly Alarm next;
    CharacterFormat format;
    // The frame that is going out: its levels from the start bit on, and after them the stop bits.
    uint levels;
    int length;
    int place;
    long start;
    bool isBreak;
    bool isData;
    bool isMarking = true;
    bool wasEnabled;
    bool owesIdleFrame;
    // When the waiting word was written, and the doubt of that instant.
    long written;
    long writtenDoubt;

    public UsartTransmitter(Chip chip, Usart usart)
    {
        this.chip = chip;
        this.usart = usart;
        next = new Alarm(chip.Scheduler, Shift);
    }

    // Of the instant at which this frame began.
    public long Doubt { get; private set; }

    public Drive Drive
    {
        get
        {
            var isDriving = format != null || usart.CanTransmit && !usart.IsHalfDuplex;
            return !isDriving ? Drive.Released : isMarking ? Drive.Marking : Drive.Spacing;
        }
    }

    public void Reset()
    {
        next.Cancel();
        format = null;
        isMarking = true;
        wasEnabled = false;
        owesIdleFrame = false;
    }

    public void FollowControl()
    {
        owesIdleFrame |= usart.CanTransmit && !wasEnabled;
        wasEnabled = usart.CanTransmit;
        if (format != null && isData && usart.Format?.Baud != format.Baud)
        {
            chip.Unsure($"the firmware changes the clock of {usart.Name} within a character, which is not modelled");
        }
        Wake();
        UpdateLine();
    }

    public void NoticeWord()
    {
        written = chip.Scheduler.Now;
        writtenDoubt = chip.Processor.Doubt;
        Wake();
    }

    // A frame begins on the next tick of the bit clock, whose phase is unknown. We take the middle, and doubt the rest.
    void Wake()
    {
        if (!next.IsSet && usart.CanTransmit && (owesIdleFrame || usart.HasWord || usart.WantsBreak))
        {
            Doubt = chip.Processor.Doubt + usart.Format.Halves(1);
            next.After(usart.Format.Halves(1));
        }
    }

    void Shift()
    {
        if (format == null)
        {
            BeginFrame();
        }
        else if (place > length)
        {
            EndFrame();
        }
        else
        {
            PutBits();
        }
        UpdateLine();
    }

    void BeginFrame()
    {
        if (!usart.CanTransmit || !(owesIdleFrame || usart.WantsBreak || usart.HasWord))
        {
            return;
        }
        format = usart.Format;
        start = chip.Scheduler.Now;
        place = 0;
        length = 1 + format.WordBits;
        isBreak = !owesIdleFrame && usart.WantsBreak;
        isData = !owesIdleFrame && !isBreak;
        owesIdleFrame = false;
        if (isBreak)
        {
            length = usart.IsLin ? LinBreakBits : length + 1;
        }
        levels = (isData ? usart.TakeWord() << 1 : isBreak ? 0 : uint.MaxValue) | uint.MaxValue << length;
        PutBits();
        if (isData)
        {
            Report();
            usart.NoticeTaken();
        }
    }

    // Puts out one level, and waits until it changes.
    void PutBits()
    {
        isMarking = levels.Bit(place);
        if (isBreak && isMarking)
        {
            usart.NoticeBreakSent();
        }
        while (place <= length && levels.Bit(place) == isMarking)
        {
            place++;
        }
        next.At(start + format.Halves(place > length ? 2 * length + format.StopHalves : 2 * place));
    }

    void EndFrame()
    {
        format = null;
        var wasOutput = isData || isBreak;
        if (wasOutput && usart.IsOnLine)
        {
            chip.Processor.ForgetDoubt();
        }
        if (wasOutput)
        {
            // A word that was written in good time follows at once on any chip.
            Doubt = usart.HasWord ? Math.Max(written + writtenDoubt - chip.Scheduler.Now, 0) : 0;
        }
        else if (usart.HasWord)
        {
            Doubt = Math.Max(Doubt, writtenDoubt);
        }
        BeginFrame();
        if (format == null && wasOutput && !usart.HasWord)
        {
            usart.NoticeComplete();
        }
    }

    void Report()
    {
        if (!usart.IsOnLine)
        {
            return;
        }
        chip.Startup.NoticeSending();
        // A zero at a low baud rate is a common way to send a break.
        if (levels << 32 - length != 0)
        {
            chip.Wiring.Link.Check(usart, false);
        }
        if (!chip.Wiring.HasTransmitPin)
        {
            chip.Note($"{usart.Name} sends while none of its TX pins is set up for it, so nothing reaches the line");
        }
    }

    void UpdateLine()
    {
        if (usart.IsOnLine)
        {
            chip.Wiring.Update();
        }
    }
}
