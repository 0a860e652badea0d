// The clock tree: what both families share. An oscillator is ready as soon as it is switched on.
using System.Collections.Generic;

public abstract class Rcc : Device
{
    protected const uint CR = 0;
    protected const int HSION = 0, HSEON = 16, PLLON = 24;
    const int PINRSTF = 26, RMVF = 24;
    const uint Internal = 0, Crystal = 1, Pll = 2;

    protected readonly long crystal;
    readonly long[] fastest;
    uint resetFlags;

    protected Rcc(Chip chip, Part part) : base(chip, part)
    {
        crystal = chip.Setup.Rig.Number("crystal", 0);
        fastest = new long[] { part.Number("ahb"), part.Number("apb1"), part.Number("apb2") };
    }

    public long Ahb { get; private set; }

    public abstract long Lsi { get; }

    public bool LacksCrystal { get; private set; }

    public string Description =>
        $"the core runs at {Mhz(Ahb)} from {Source}, APB1 at {Mhz(BusClock("APB1"))}, APB2 at {Mhz(BusClock("APB2"))}";

    protected abstract uint CFGR { get; }

    protected abstract uint CIR { get; }

    protected abstract uint BDCR { get; }

    protected abstract long Hsi { get; }

    protected abstract long PllOutput { get; }

    protected abstract bool IsPllOnCrystal { get; }

    // For each bus, the offsets of its enable and reset registers.
    protected abstract Dictionary<string, (uint Enable, uint Reset)> Gates { get; }

    uint CSR => BDCR + 4;

    uint Selected => this[CFGR].Field(2, 2);

    string Source
    {
        get
        {
            var usesCrystal = Selected == Crystal || Selected == Pll && IsPllOnCrystal;
            var oscillator = usesCrystal ? $"the {Mhz(crystal)} crystal" : $"the internal {Mhz(Hsi)} oscillator";
            return Selected == Pll ? $"{oscillator} through the PLL" : oscillator;
        }
    }

    public bool IsEnabled(string bus, int bit) => this[Gates[bus].Enable].Bit(bit);

    public long BusClock(string bus) => Ahb >> ApbShift(bus);

    // A timer runs at twice the clock of a bus that is divided.
    public long TimerClock(string bus) => ApbShift(bus) == 0 ? Ahb : Ahb >> ApbShift(bus) - 1;

    public void RecordReset(ResetCause cause) =>
        resetFlags = (cause == ResetCause.Power ? 0 : resetFlags) | 1u << (int)cause | 1u << PINRSTF;

    public void Report()
    {
        chip.Note(Description);
        if (Ahb > fastest[0] || BusClock("APB1") > fastest[1] || BusClock("APB2") > fastest[2])
        {
            chip.Unsure($"{Description}, which is more than the chip is made for. Check --crystal");
        }
        if (LacksCrystal)
        {
            chip.Unsure("the firmware has asked for a crystal, and the rig names none with --crystal");
        }
    }

    public override void Reset()
    {
        base.Reset();
        this[CR] = 0x83;
        Ahb = Hsi;
    }

    public override uint Read(uint offset) => offset == CSR ? this[CSR] | resetFlags : this[offset];

    public override void Write(uint offset, uint value)
    {
        if (offset == CR)
        {
            // The source of the system clock cannot be stopped.
            value |= Selected == Pll ? 1u << PLLON : 0;
            value |= 1u << (Selected == Crystal || Selected == Pll && IsPllOnCrystal ? HSEON : HSION);
        }
        else if (offset == CFGR)
        {
            value = value & ~0xCu | this[CFGR] & 0xC;
        }
        else if (offset == CIR && value.Field(8, 7) != 0)
        {
            Unmodelled(CIR, "the clock interrupts");
        }
        else if (offset == BDCR || offset == CSR)
        {
            resetFlags = offset == CSR && value.Bit(RMVF) ? 0 : resetFlags;
            value = value.With(1, value.Bit(0)) & 0xFFFFFF;
        }
        this[offset] = offset == CIR ? value & 0x7F00 : value;
        ResetDevices(offset, value);
        Settle();
        chip.FollowClocks();
    }

    protected abstract int PrescalerPlace(string bus);

    void ResetDevices(uint offset, uint value)
    {
        foreach (var device in chip.Devices)
        {
            if (device.BusName != null && Gates[device.BusName].Reset == offset && value.Bit(device.GateBit))
            {
                device.Reset();
                chip.Wiring.Update();
            }
        }
    }

    void Settle()
    {
        var control = this[CR];
        LacksCrystal |= control.Bit(HSEON) && crystal == 0;
        var isInternalReady = control.Bit(HSION);
        var isCrystalReady = control.Bit(HSEON) && crystal > 0;
        var isPllReady = control.Bit(PLLON) && (IsPllOnCrystal ? isCrystalReady : isInternalReady) && PllOutput > 0;
        this[CR] = control.With(1, isInternalReady).With(17, isCrystalReady).With(25, isPllReady)
            .With(27, control.Bit(26)).With(29, control.Bit(28));
        var wanted = this[CFGR].Field(0, 2);
        if (new[] { isInternalReady, isCrystalReady, isPllReady, false }[wanted])
        {
            this[CFGR] = this[CFGR] & ~0xCu | wanted << 2;
        }
        var system = Selected switch { Internal => Hsi, Crystal => crystal, _ => PllOutput };
        // HPRE divides by 2 to 512, and leaves out 32.
        var prescaler = (int)this[CFGR].Field(4, 4);
        Ahb = prescaler < 8 ? system : system >> (prescaler < 12 ? prescaler - 7 : prescaler - 6);
    }

    int ApbShift(string bus) => System.Math.Max((int)this[CFGR].Field(PrescalerPlace(bus), 3) - 3, 0);

    static string Mhz(long hertz) => $"{hertz / 1e6:0.######} MHz";
}

// RM0008 7.3.
public class RccF1 : Rcc
{
    const uint PllSettings = 0x3F0000;

    public RccF1(Chip chip, Part part) : base(chip, part) { }

    public override long Lsi => 40_000;

    protected override uint CFGR => 0x04;

    protected override uint CIR => 0x08;

    protected override uint BDCR => 0x20;

    protected override long Hsi => 8_000_000;

    protected override bool IsPllOnCrystal => this[CFGR].Bit(16);

    protected override long PllOutput
    {
        get
        {
            var input = IsPllOnCrystal ? crystal >> (int)this[CFGR].Field(17, 1) : Hsi / 2;
            return input * System.Math.Min(this[CFGR].Field(18, 4) + 2, 16);
        }
    }

    protected override Dictionary<string, (uint, uint)> Gates { get; } = new()
    {
        ["AHB"] = (0x14, 0x28), ["APB2"] = (0x18, 0x0C), ["APB1"] = (0x1C, 0x10),
    };

    public override void Reset()
    {
        base.Reset();
        this[0x14] = 0x14;
    }

    public override void Write(uint offset, uint value)
    {
        if (offset == CFGR && this[CR].Bit(PLLON))
        {
            value = value & ~PllSettings | this[CFGR] & PllSettings;
        }
        base.Write(offset, value);
    }

    protected override int PrescalerPlace(string bus) => bus == "APB1" ? 8 : 11;
}

// RM0090 7.3.
public class RccF4 : Rcc
{
    const uint PLLCFGR = 0x04, SSCGR = 0x80, DCKCFGR = 0x8C;
    const uint FirstSleepGate = 0x50, LastSleepGate = 0x64;

    public RccF4(Chip chip, Part part) : base(chip, part) { }

    public override long Lsi => 32_000;

    protected override uint CFGR => 0x08;

    protected override uint CIR => 0x0C;

    protected override uint BDCR => 0x70;

    protected override long Hsi => 16_000_000;

    protected override bool IsPllOnCrystal => this[PLLCFGR].Bit(22);

    protected override long PllOutput
    {
        get
        {
            var divisor = this[PLLCFGR].Field(0, 6) * 2 * (this[PLLCFGR].Field(16, 2) + 1);
            return divisor == 0 ? 0 : (IsPllOnCrystal ? crystal : Hsi) * this[PLLCFGR].Field(6, 9) / divisor;
        }
    }

    protected override Dictionary<string, (uint, uint)> Gates { get; } = new()
    {
        ["AHB1"] = (0x30, 0x10), ["APB1"] = (0x40, 0x20), ["APB2"] = (0x44, 0x24),
    };

    public override void Reset()
    {
        base.Reset();
        this[PLLCFGR] = 0x24003010;
        this[0x30] = 0x00100000;
        for (var offset = FirstSleepGate; offset <= LastSleepGate; offset += 4)
        {
            this[offset] = uint.MaxValue;
        }
    }

    public override void Write(uint offset, uint value)
    {
        if (offset is >= FirstSleepGate and <= LastSleepGate && value != this[offset])
        {
            Unmodelled(offset, "the clock gates for Sleep mode");
        }
        if (offset == SSCGR && value.Bit(31) || offset == DCKCFGR && value.Bit(24))
        {
            Unmodelled(offset, offset == SSCGR ? "the spread spectrum" : "the timers' prescaler");
        }
        if (offset != PLLCFGR || !this[CR].Bit(PLLON))
        {
            base.Write(offset, value);
        }
    }

    protected override int PrescalerPlace(string bus) => bus == "APB1" ? 10 : 13;
}
