// Tells firmware that never comes up in the emulator from firmware that does not answer. Only the second gets verdicts.
public class StartupWatch
{
    // Firmware that is woken by a break may switch its USART on only then.
    const long AfterFirstTraffic = 25 * Time.Millisecond;
    // For a device that speaks first.
    const long WithoutTraffic = 5 * Time.Second;
    const long BetweenLooks = 100 * Time.Microsecond;
    const int Looks = 20;

    readonly Chip chip;
    readonly Alarm look;
    bool hasTraffic;
    bool hasListened;
    bool hasSent;
    bool hasRead;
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
        if (usart == null)
        {
            chip.Rcc.Report();
        }
        if (hasRead || hasSent && !hasTraffic)
        {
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
        if (processor.IsLockedUp)
        {
            return "there is no code there";
        }
        if (!loop.IsKnown || loop.PollsLine)
        {
            return null;
        }
        if (loop.PolledStranger != null)
        {
            return $"it waits for {loop.PolledStranger}, which is not modelled. --stub can give that a value";
        }
        if (isDeaf && chip.Rcc.LacksCrystal)
        {
            return "it has asked for a crystal, and the rig names none with --crystal";
        }
        if (processor.ActiveException != 0)
        {
            return $"it never leaves the handler of exception {processor.ActiveException}";
        }
        return loop.IsMasked ? "it loops with interrupts off" : null;
    }
}
