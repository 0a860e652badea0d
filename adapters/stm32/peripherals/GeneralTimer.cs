// A timer on its internal clock, with its update and compare flags: RM0008 14, 15 and 17. It drives no pin.
using System;

public class GeneralTimer : Device
{
    const uint CR1 = 0, SMCR = 8, DIER = 0x0C, SR = 0x10, EGR = 0x14, CCMR1 = 0x18, CCER = 0x20;
    const uint CNT = 0x24, PSC = 0x28, ARR = 0x2C, RCR = 0x30, CCR1 = 0x34, CCR4 = 0x40;
    const int CEN = 0, UDIS = 1, URS = 2, OPM = 3, DIR = 4, ARPE = 7, ECE = 14;
    const uint UIF = 1, CompareFlags = 0x1E;

    readonly Ticker ticker;
    readonly Alarm alarm;
    readonly uint largest;
    readonly bool hasRepetition;
    // The shadow registers, which an update loads.
    readonly uint[] compares;
    uint prescaler;
    uint reload;
    uint repetitionsLeft;
    long prescalerCount;

    public GeneralTimer(Chip chip, Part part) : base(chip, part)
    {
        ticker = new Ticker(chip.Scheduler);
        alarm = new Alarm(chip.Scheduler, FollowClocks);
        largest = uint.MaxValue >> 32 - (int)part.Number("bits", 16);
        compares = new uint[part.Number("channels", 4)];
        // The advanced timers have one interrupt for updates and one for compares.
        hasRepetition = InterruptCount > 1;
    }

    bool IsCounting => this[CR1].Bit(CEN) && reload > 0;

    bool CountsDown => this[CR1].Bit(DIR);

    public override void Reset()
    {
        base.Reset();
        this[ARR] = largest;
        prescalerCount = 0;
        LoadShadows();
        ticker.RunAt(0);
        FollowClocks();
    }

    public override uint Read(uint offset)
    {
        if (offset == CNT && IsCounting)
        {
            Disturb();
            Advance();
        }
        return this[offset];
    }

    public override void Write(uint offset, uint value)
    {
        Advance();
        if (offset == SR)
        {
            this[SR] &= value;
        }
        else if (offset == EGR)
        {
            Generate(value);
        }
        else if (offset != RCR || hasRepetition)
        {
            this[offset] = value & (offset is CNT or ARR or >= CCR1 and <= CCR4 ? largest : 0xFFFF);
        }
        reload = this[CR1].Bit(ARPE) ? reload : this[ARR];
        for (var channel = 0; channel < compares.Length; channel++)
        {
            compares[channel] = ChannelMode(channel).Bit(3) ? compares[channel] : this[CCR1 + 4 * (uint)channel];
        }
        CheckModes(offset);
        FollowClocks();
    }

    public override void FollowClocks()
    {
        Advance();
        ticker.RunAt(IsCounting && IsClocked ? chip.Rcc.TimerClock(BusName) : 0);
        var ticks = StepsToMark() * (prescaler + 1L) - prescalerCount;
        alarm.At(IsCounting && !IsSteady() ? ticker.InstantAfter(ticks) : Time.Never);
        var raised = this[SR] & this[DIER];
        Interrupt(0, (raised & (hasRepetition ? UIF : UIF | CompareFlags)) != 0);
        if (hasRepetition)
        {
            Interrupt(1, (raised & CompareFlags) != 0);
        }
    }

    // Whether only the counter would change: every flag is set, and every shadow register is loaded.
    bool IsSteady()
    {
        var isSteady = this[SR].Bit(0) && !this[CR1].Bit(OPM) && prescaler == this[PSC] && reload == this[ARR];
        for (var channel = 0; channel < compares.Length; channel++)
        {
            isSteady &= this[SR].Bit(channel + 1) || IsInput(channel);
            isSteady &= compares[channel] == this[CCR1 + 4 * (uint)channel];
        }
        return isSteady && this[CNT] <= reload;
    }

    void Advance()
    {
        var ticks = prescalerCount + ticker.Take();
        while (IsCounting && ticks > prescaler)
        {
            var round = (reload + 1L) * (prescaler + 1L) * (this[RCR] + 1L);
            if (ticks > 2 * round && IsSteady())
            {
                ticks = round + ticks % round;
            }
            var steps = Math.Min(ticks / (prescaler + 1L), StepsToMark());
            ticks -= steps * (prescaler + 1L);
            Count(steps);
        }
        prescalerCount = ticks > prescaler ? 0 : ticks;
    }

    // To the next overflow or compare match.
    long StepsToMark()
    {
        long count = this[CNT];
        var steps = CountsDown ? count + 1 : (count <= reload ? reload : largest) - count + 1;
        foreach (var compare in compares)
        {
            var distance = CountsDown ? count - compare : compare - count;
            steps = distance > 0 ? Math.Min(steps, distance) : steps;
        }
        return steps;
    }

    void Count(long steps)
    {
        var count = CountsDown ? this[CNT] - steps : this[CNT] + steps;
        var overflows = count < 0 || !CountsDown && count == reload + 1L;
        if (overflows)
        {
            Overflow();
            count = CountsDown ? reload : 0;
        }
        this[CNT] = (uint)count & largest;
        for (var channel = 0; channel < compares.Length; channel++)
        {
            // A compare value above the reload value sets its flag at the overflow.
            if (!IsInput(channel) && (compares[channel] == this[CNT] || overflows && compares[channel] > reload))
            {
                this[SR] = this[SR].With(channel + 1, true);
            }
        }
    }

    void Overflow()
    {
        if (repetitionsLeft > 0)
        {
            repetitionsLeft--;
        }
        else if (!this[CR1].Bit(UDIS))
        {
            LoadShadows();
            this[SR] |= UIF;
            this[CR1] = this[CR1].With(CEN, !this[CR1].Bit(OPM));
        }
    }

    void Generate(uint events)
    {
        this[SR] |= events & CompareFlags;
        if (!events.Bit(0))
        {
            return;
        }
        if (!this[CR1].Bit(UDIS))
        {
            LoadShadows();
            this[SR] |= this[CR1].Bit(URS) ? 0 : UIF;
        }
        this[CNT] = CountsDown ? reload : 0;
        prescalerCount = 0;
    }

    void LoadShadows()
    {
        prescaler = this[PSC];
        reload = this[ARR];
        repetitionsLeft = this[RCR];
        for (var channel = 0; channel < compares.Length; channel++)
        {
            compares[channel] = this[CCR1 + 4 * (uint)channel];
        }
    }

    uint ChannelMode(int channel) => this[CCMR1 + (uint)channel / 2 * 4].Field(channel % 2 * 8, 8);

    bool IsInput(int channel) => ChannelMode(channel).Field(0, 2) != 0;

    void CheckModes(uint offset)
    {
        var value = this[offset];
        var mode = offset switch
        {
            CR1 when value.Field(5, 2) != 0 => "the centre-aligned mode",
            SMCR when value.Field(0, 3) != 0 || value.Bit(ECE) => "the slave mode or the external clock",
            DIER when value.Field(8, 7) != 0 => "the DMA requests",
            _ => null,
        };
        for (var channel = 0; channel < compares.Length; channel++)
        {
            if (offset is >= CCMR1 and <= CCER && IsInput(channel) && this[CCER].Bit(4 * channel))
            {
                mode = "the input capture";
            }
        }
        if (mode != null)
        {
            Unmodelled(offset, mode);
        }
    }
}
