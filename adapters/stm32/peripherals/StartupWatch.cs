// Tells firmware that never comes up in the emulator from firmware that does not answer. Only the second gets verdicts.
public class StartupWatch
{
    // Firmware that is woken by a break may switch its USART on only then.
    const long AfterFirstTraffic = 25 * Time.Millisecond;
    // For a device that speaks first.
    const long WithoutTraffic = 5 * Time.Second;
    const long ForFirstAnswer = Time.Second;
    const long BetweenLooks = 100 * Time.Microsecond;
    const int Looks = 20;

    readonly Chip chip;
    readonly Alarm look;
    bool hasTraffic;
    bool hasListened;
    bool hasSent;
    bool hasRead;
    bool hasWaitedForAnswer;
    int looksLeft = Looks;

    public StartupWatch(Chip chip)
    {
        this.chip = chip;
        look = new Alarm(chip.Scheduler, Look);
        look.At(WithoutTraffic);
    }

    public void NoticeListening() => hasListened = true;

    public void NoticeSending() => hasSent = true;

    public void NoticeReading() => hasRead = true;

    // Such a wait ends by a timeout, or never. That harms no verdict only while the firmware is starting.
    public void NoticeWaitFor(string register)
    {
        if (hasRead || hasSent)
        {
            chip.Unsure($"the firmware waits for {register}, which is not modelled. --stub can give that a value");
        }
    }

    public void NoticeTraffic()
    {
        if (!hasTraffic)
        {
            hasTraffic = true;
            looksLeft = Looks;
            look.After(AfterFirstTraffic);
        }
    }

    void Look()
    {
        var usart = chip.Wiring.Usart;
        if (hasSent && (hasRead || !hasTraffic))
        {
            return;
        }
        if (hasRead && !hasWaitedForAnswer)
        {
            hasWaitedForAnswer = true;
            looksLeft = Looks;
            look.After(ForFirstAnswer);
            return;
        }
        var isDeaf = usart != null && !hasListened;
        // An interrupt that happens to be running is not where the firmware is.
        var isSettled = chip.Processor.Loop.IsKnown || chip.Processor.IsAsleep;
        if (!isSettled && --looksLeft > 0)
        {
            look.After(BetweenLooks + looksLeft * Time.Microsecond);
            return;
        }
        var place = chip.Setup.Place(chip.Processor.Address);
        if (WhyStuck(isDeaf) is string why)
        {
            throw new RigException($"the firmware hangs while starting, in {place}: {why}");
        }
        if (isDeaf && hasTraffic)
        {
            throw new RigException(
                $"the firmware has not switched on {usart.Name}'s receiver by the first request, and is in {place}. "
                + "Check --usart and --crystal, or raise the link's `startup`");
        }
    }

    string WhyStuck(bool isDeaf)
    {
        var processor = chip.Processor;
        var loop = processor.Loop;
        var isLooping = loop.IsKnown && !loop.PollsLine;
        if (isLooping && loop.PolledStranger != null)
        {
            return $"it waits for {loop.PolledStranger}, which is not modelled. --stub can give that a value";
        }
        // An interrupt has taken the request. If that has crashed the firmware, it is a verdict.
        if (hasRead)
        {
            return null;
        }
        if (processor.IsLockedUp)
        {
            return "there is no code there";
        }
        if (!isLooping && !processor.IsOnDeadEnd)
        {
            return null;
        }
        if (isDeaf && chip.Rcc.LacksCrystal)
        {
            return "it has asked for a crystal, and the rig names none with --crystal";
        }
        if (processor.ActiveException != 0)
        {
            return $"it never leaves the handler of exception {processor.ActiveException}";
        }
        var isMasked = processor.IsOnDeadEnd ? processor.Cpu.GetPrimask(false) != 0 : loop.IsMasked;
        return isMasked ? "it loops with interrupts off" : null;
    }
}
