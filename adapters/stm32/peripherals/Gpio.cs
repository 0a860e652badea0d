// The ports: RM0008 9, RM0090 8.
using System.Linq;

public record Pin(Gpio Port, int Number)
{
    // Null while the port does not drive it.
    public bool? Output => Port.Output(Number);

    public void Apply(bool level) => Port.Apply(Number, level);

    // As `PA8`. A board has `-` for a choice without a pin.
    public static Pin Named(Chip chip, string name)
    {
        var port = chip.Devices.OfType<Gpio>().SingleOrDefault(gpio => name != "-" && gpio.Name == $"GPIO{name[1]}");
        return port == null ? null : new Pin(port, int.Parse(name[2..]));
    }
}

public abstract class Gpio : Device
{
    // The pins that something outside drives, and its levels.
    uint applied;
    uint appliedLevels;
    uint levels;

    protected Gpio(Chip chip, Part part) : base(chip, part) { }

    protected abstract uint IDR { get; }

    protected uint ODR => IDR + 4;

    protected uint BSRR => IDR + 8;

    public bool? Output(int pin) => IsOutput(pin) ? this[ODR].Bit(pin) : null;

    public abstract bool IsAlternate(int pin);

    // Whether this pin, which is the USART's `choice`, is joined to it.
    public abstract bool Serves(int pin, Usart usart, int choice, bool isOutput);

    public void Apply(int pin, bool level)
    {
        if (!applied.Bit(pin) || appliedLevels.Bit(pin) != level)
        {
            applied = applied.With(pin, true);
            appliedLevels = appliedLevels.With(pin, level);
            Settle(pin);
        }
    }

    public override void Reset()
    {
        base.Reset();
        levels = applied & appliedLevels;
    }

    public override uint Read(uint offset) => offset == IDR ? levels : this[offset];

    public override bool IsRepeatable(uint offset, uint value) =>
        offset == ODR || IsSetOrReset(offset) ? Written(offset, value) == this[ODR] : value == this[offset];

    public override void Write(uint offset, uint value)
    {
        if (offset == ODR || IsSetOrReset(offset))
        {
            this[ODR] = Written(offset, value);
        }
        else
        {
            this[offset] = value;
        }
        for (var pin = 0; pin < 16; pin++)
        {
            Settle(pin);
        }
        chip.Wiring.Update();
    }

    protected abstract bool IsOutput(int pin);

    protected abstract bool IsOpenDrain(int pin);

    protected abstract bool IsPulledUp(int pin);

    protected virtual bool IsSetOrReset(uint offset) => offset == BSRR;

    uint Written(uint offset, uint value)
    {
        if (offset == BSRR)
        {
            return this[ODR] & ~(value >> 16) | value & 0xFFFF;
        }
        return offset == ODR ? value & 0xFFFF : this[ODR] & ~value;
    }

    void Settle(int pin)
    {
        var isDriven = IsOutput(pin) && !(IsOpenDrain(pin) && this[ODR].Bit(pin));
        // An open drain is taken to have its resistor.
        var outside = applied.Bit(pin) ? appliedLevels.Bit(pin) : IsPulledUp(pin) || IsOutput(pin);
        var level = isDriven ? this[ODR].Bit(pin) : outside;
        if (level != levels.Bit(pin))
        {
            levels = levels.With(pin, level);
            chip.Exti.NoticeEdge(Name[^1] - 'A', pin, level);
        }
    }
}

public class GpioF1 : Gpio
{
    const uint CRL = 0, CRH = 4, BRR = 0x14;
    const uint PulledInput = 8;

    PinRouting routing;

    public GpioF1(Chip chip, Part part) : base(chip, part) { }

    protected override uint IDR => 8;

    public override void Reset()
    {
        base.Reset();
        this[CRL] = this[CRH] = 0x44444444;
    }

    public override bool IsAlternate(int pin) => !IsInput(pin) && Mode(pin).Bit(3);

    public override bool Serves(int pin, Usart usart, int choice, bool isOutput)
    {
        routing ??= chip.Devices.OfType<PinRouting>().Single();
        return choice == routing.Choice(usart) && (isOutput ? IsAlternate(pin) : Mode(pin) != 0 && !IsOutput(pin));
    }

    protected override bool IsOutput(int pin) => !IsInput(pin) && !Mode(pin).Bit(3);

    protected override bool IsOpenDrain(int pin) => Mode(pin).Bit(2);

    protected override bool IsPulledUp(int pin) => Mode(pin) == PulledInput && this[ODR].Bit(pin);

    protected override bool IsSetOrReset(uint offset) => offset == BSRR || offset == BRR;

    bool IsInput(int pin) => Mode(pin).Field(0, 2) == 0;

    uint Mode(int pin) => this[pin < 8 ? CRL : CRH].Field(pin % 8 * 4, 4);
}

public class GpioF4 : Gpio
{
    const uint MODER = 0, OTYPER = 4, PUPDR = 0x0C, AFRL = 0x20, AFRH = 0x24;

    public GpioF4(Chip chip, Part part) : base(chip, part) { }

    protected override uint IDR => 0x10;

    public override bool IsAlternate(int pin) => this[MODER].Field(2 * pin, 2) == 2;

    public override bool Serves(int pin, Usart usart, int choice, bool isOutput) =>
        IsAlternate(pin) && this[pin < 8 ? AFRL : AFRH].Field(pin % 8 * 4, 4) == usart.AlternateFunction;

    protected override bool IsOutput(int pin) => this[MODER].Field(2 * pin, 2) == 1;

    protected override bool IsOpenDrain(int pin) => this[OTYPER].Bit(pin);

    protected override bool IsPulledUp(int pin) => this[PUPDR].Field(2 * pin, 2) == 1;
}
