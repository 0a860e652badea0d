// The core's own registers: our SysTick and reset request, in front of Renode's NVIC. PM0056 4.
using System.Collections.Generic;

public class SystemControl : Device
{
    const uint CTRL = 0x10, LOAD = 0x14, VAL = 0x18, CALIB = 0x1C, VTOR = 0xD08, AIRCR = 0xD0C, SCR = 0xD10;
    const uint SHPR1 = 0xD18, SHPR3 = 0xD20, FirstPriority = 0x400, LastPriority = 0x4EC, DEMCR = 0xDFC;
    const int ENABLE = 0, TICKINT = 1, CLKSOURCE = 2, COUNTFLAG = 16, SYSRESETREQ = 2, SLEEPDEEP = 2, TRCENA = 24;
    const int SysTickException = 15;
    const uint ResetKey = 0x05FA;

    readonly Ticker ticker;
    readonly Alarm zero;
    readonly uint calibration;
    // Some interrupt lines are shared, and are raised while any of their devices is.
    readonly Dictionary<int, HashSet<Device>> raisers = new();

    public SystemControl(Chip chip, Part part) : base(chip, part)
    {
        ticker = new Ticker(chip.Scheduler);
        zero = new Alarm(chip.Scheduler, FollowClocks);
        calibration = part.Number("calibration");
    }

    public bool IsTracing => this[DEMCR].Bit(TRCENA);

    public override void Reset()
    {
        base.Reset();
        raisers.Clear();
        chip.Nvic.Reset();
        ticker.RunAt(0);
        zero.Cancel();
    }

    public void SetInterrupt(int number, Device device, bool isRaised)
    {
        if (!raisers.TryGetValue(number, out var devices))
        {
            raisers[number] = devices = new();
        }
        if (isRaised ? devices.Add(device) : devices.Remove(device))
        {
            Disturb();
            chip.Nvic.OnGPIO(number, devices.Count > 0);
        }
    }

    public void CheckSleep()
    {
        if (this[SCR].Bit(SLEEPDEEP))
        {
            Unmodelled(SCR, "the Stop or Standby mode");
        }
    }

    public override uint Read(uint offset)
    {
        switch (offset)
        {
            case CTRL:
                var control = this[CTRL];
                this[CTRL] = control.With(COUNTFLAG, false);
                if (control.Bit(COUNTFLAG))
                {
                    Disturb();
                }
                return control;
            case VAL:
                Disturb();
                Advance();
                return this[VAL];
            case CALIB:
                return calibration;
            case LOAD or VTOR or DEMCR:
                return this[offset];
            case AIRCR:
                return 0xFA050000 | this[AIRCR];
            default:
                return chip.Nvic.ReadDoubleWord(offset);
        }
    }

    public override uint Unwritten(uint offset) =>
        offset is >= FirstPriority and <= LastPriority or >= SHPR1 and <= SHPR3 ? Read(offset) : 0;

    public override void Write(uint offset, uint value)
    {
        switch (offset)
        {
            case CTRL or LOAD or VAL:
                WriteSysTick(offset, value);
                break;
            case AIRCR when value >> 16 == ResetKey && value.Bit(SYSRESETREQ):
                chip.ResetSoon(ResetCause.Software);
                break;
            case AIRCR when value >> 16 == ResetKey:
                this[AIRCR] = value & 0x700;
                chip.Nvic.WriteDoubleWord(offset, value);
                break;
            case VTOR:
                this[VTOR] = value;
                chip.Nvic.WriteDoubleWord(offset, value < chip.Flash.Size ? chip.Flash.Start + value : value);
                break;
            case DEMCR:
                this[DEMCR] = value;
                chip.FollowClocks();
                break;
            default:
                this[offset] = offset == SCR ? value : 0;
                chip.Nvic.WriteDoubleWord(offset, value);
                break;
        }
    }

    public override void FollowClocks()
    {
        Advance();
        var hertz = this[CTRL].Bit(CLKSOURCE) ? chip.Rcc.Ahb : chip.Rcc.Ahb / 8;
        ticker.RunAt(this[CTRL].Bit(ENABLE) ? hertz : 0);
        var isStuckAtZero = this[VAL] == 0 && this[LOAD] == 0;
        zero.At(isStuckAtZero ? Time.Never : ticker.InstantAfter(this[VAL] > 0 ? this[VAL] : this[LOAD] + 1));
    }

    void WriteSysTick(uint offset, uint value)
    {
        Advance();
        if (offset == CTRL)
        {
            this[CTRL] = value & 7 | this[CTRL] & 1u << COUNTFLAG;
        }
        else if (offset == LOAD)
        {
            this[LOAD] = value & 0xFFFFFF;
        }
        else
        {
            this[VAL] = 0;
            this[CTRL] = this[CTRL].With(COUNTFLAG, false);
        }
        FollowClocks();
    }

    // The alarm rings at each zero, so at most one has passed.
    void Advance()
    {
        var ticks = ticker.Take();
        if (ticks == 0 || this[VAL] == 0 && this[LOAD] == 0)
        {
            return;
        }
        this[VAL] = (uint)((this[VAL] > 0 ? this[VAL] : this[LOAD] + 1) - ticks);
        if (this[VAL] > 0)
        {
            return;
        }
        this[CTRL] = this[CTRL].With(COUNTFLAG, true);
        if (this[CTRL].Bit(TICKINT))
        {
            Disturb();
            chip.Nvic.SetPendingIRQ(SysTickException);
        }
    }
}

// The DWT's cycle counter, which firmware uses for short delays.
public class CycleCounter : Device
{
    const uint CTRL = 0, CYCCNT = 4;

    readonly Ticker ticker;

    public CycleCounter(Chip chip, Part part) : base(chip, part) => ticker = new Ticker(chip.Scheduler);

    public override void Reset()
    {
        base.Reset();
        ticker.RunAt(0);
    }

    public override uint Read(uint offset)
    {
        Disturb();
        FollowClocks();
        return this[offset];
    }

    public override void Write(uint offset, uint value)
    {
        FollowClocks();
        this[offset] = value;
        FollowClocks();
    }

    public override void FollowClocks()
    {
        this[CYCCNT] += (uint)ticker.Take();
        ticker.RunAt(this[CTRL].Bit(0) && chip.System.IsTracing ? chip.Rcc.Ahb : 0);
    }
}
