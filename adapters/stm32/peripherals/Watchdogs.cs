// The two watchdogs: RM0008 19 and 20.
using System;

public class IndependentWatchdog : Device
{
    const uint KR = 0, PR = 4, RLR = 8;
    const uint Unlock = 0x5555, Feed = 0xAAAA, Start = 0xCCCC, Largest = 0xFFF;

    readonly Alarm bite;
    bool isUnlocked;
    // What the counter was loaded with, and when.
    uint loaded;
    long fed;

    public IndependentWatchdog(Chip chip, Part part) : base(chip, part) =>
        bite = new Alarm(chip.Scheduler, () => chip.ResetSoon(ResetCause.IndependentWatchdog));

    public override void Reset()
    {
        base.Reset();
        this[RLR] = loaded = Largest;
        isUnlocked = false;
        bite.Cancel();
    }

    public override bool IsRepeatable(uint offset, uint value) => offset == KR && value == Feed;

    public override void Write(uint offset, uint value)
    {
        var starts = offset == KR && value == Start && !bite.IsSet;
        if (offset == KR)
        {
            isUnlocked = value == Unlock;
            loaded = value == Feed ? this[RLR] : loaded;
            fed = value == Feed || starts ? chip.Scheduler.Now : fed;
        }
        else if (isUnlocked && offset is PR or RLR)
        {
            this[offset] = value & (offset == PR ? 7 : Largest);
        }
        if (starts || bite.IsSet)
        {
            bite.At(fed + Time.Of((loaded + 1L) * (4 << (int)Math.Min(this[PR], 6)), chip.Rcc.Lsi));
        }
    }
}

public class WindowWatchdog : Device
{
    const uint CR = 0, CFR = 4, SR = 8;
    const int WDGA = 7, EWI = 9;
    const uint Counter = 0x7F, Lowest = 0x40;

    readonly Ticker ticker;
    readonly Alarm step;
    long ticks;

    public WindowWatchdog(Chip chip, Part part) : base(chip, part)
    {
        ticker = new Ticker(chip.Scheduler);
        step = new Alarm(chip.Scheduler, FollowClocks);
    }

    public override void Reset()
    {
        base.Reset();
        this[CR] = this[CFR] = Counter;
        ticks = 0;
        ticker.RunAt(0);
        FollowClocks();
    }

    public override void Write(uint offset, uint value)
    {
        if (offset == CR && this[CR].Bit(WDGA) && (this[CR] & Counter) > (this[CFR] & Counter))
        {
            chip.ResetSoon(ResetCause.WindowWatchdog);
        }
        // Only a reset clears WDGA and EWI.
        this[offset] = offset switch
        {
            CR => value & 0xFF | this[CR] & 1u << WDGA,
            CFR => value & 0x3FF | this[CFR] & 1u << EWI,
            _ => this[offset] & value,
        };
        FollowClocks();
    }

    public override void FollowClocks()
    {
        var period = 4096L << (int)this[CFR].Field(7, 2);
        for (ticks += ticker.Take(); ticks >= period; ticks -= period)
        {
            this[CR]--;
            this[SR] |= (this[CR] & Counter) == Lowest ? 1u : 0;
        }
        var isActive = this[CR].Bit(WDGA);
        if (isActive && (this[CR] & Counter) < Lowest)
        {
            chip.ResetSoon(ResetCause.WindowWatchdog);
        }
        ticker.RunAt(isActive && IsClocked ? chip.Rcc.BusClock(BusName) : 0);
        step.At(ticker.InstantAfter(period - ticks));
        Interrupt(0, this[SR] != 0 && this[CFR].Bit(EWI));
    }
}
