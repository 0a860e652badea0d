// The registers of the F1's DMA: RM0008 13.4.
public class DmaF1 : Dma
{
    const uint ISR = 0, IFCR = 4, FirstRegisters = 8, Stride = 20;
    const uint CCR = 0, CNDTR = 4, CPAR = 8, CMAR = 12;
    const int EN = 0, DIR = 4, CIRC = 5, PINC = 6, MINC = 7, MEM2MEM = 14;
    const uint GIF = 1, TCIF = 2, HTIF = 4, TEIF = 8;

    public DmaF1(Chip chip, Part part) : base(chip, part) { }

    protected override int FirstChannel => 1;

    public override void Write(uint offset, uint value)
    {
        if (offset == IFCR)
        {
            Clear(value);
        }
        else if (offset >= FirstRegisters && offset < Base(transfers.Length))
        {
            WriteChannel((int)((offset - FirstRegisters) / Stride), (offset - FirstRegisters) % Stride, value);
        }
        Signal();
        Serve();
    }

    protected override void Record(int channel, Outcome outcome)
    {
        var transfer = transfers[channel];
        var control = this[Base(channel) + CCR];
        var flags = outcome switch
        {
            Outcome.Half => GIF | HTIF,
            Outcome.Complete => GIF | TCIF | (transfer.Total == 1 ? HTIF : 0),
            Outcome.Error => GIF | TEIF,
            _ => 0u,
        };
        this[ISR] |= flags << 4 * channel;
        if (outcome == Outcome.Complete && control.Bit(CIRC) && !transfer.IsUnpaced)
        {
            transfer.Done = 0;
        }
        this[Base(channel) + CNDTR] = transfer.Total - transfer.Done;
        if (outcome == Outcome.Error)
        {
            WriteChannel(channel, CCR, control.With(EN, false));
        }
    }

    // The three enables have the places of their flags.
    protected override bool IsInterrupting(int channel) =>
        (this[ISR] >> 4 * channel & this[Base(channel) + CCR] & (TCIF | HTIF | TEIF)) != 0;

    void Clear(uint flags)
    {
        for (var channel = 0; channel < transfers.Length; channel++)
        {
            var left = flags.Bit(4 * channel) ? 0 : (this[ISR] & ~flags).Field(4 * channel, 4) & ~GIF;
            this[ISR] = this[ISR] & ~(0xFu << 4 * channel) | (left == 0 ? 0 : left | GIF) << 4 * channel;
        }
    }

    void WriteChannel(int channel, uint register, uint value)
    {
        var first = Base(channel);
        var wasEnabled = this[first + CCR].Bit(EN);
        if (register == CNDTR && wasEnabled)
        {
            return;
        }
        this[first + register] = register == CNDTR ? value & 0xFFFF : value;
        if (register != CCR || value.Bit(EN) == wasEnabled)
        {
            return;
        }
        transfers[channel] = wasEnabled ? null : new Transfer
        {
            Peripheral = this[first + CPAR],
            Memory = this[first + CMAR],
            PeripheralWidth = 1 << (int)System.Math.Min(value.Field(8, 2), 2),
            MemoryWidth = 1 << (int)System.Math.Min(value.Field(10, 2), 2),
            StepsPeripheral = value.Bit(PINC),
            StepsMemory = value.Bit(MINC),
            IsFromMemory = value.Bit(DIR),
            IsUnpaced = value.Bit(MEM2MEM),
            Total = this[first + CNDTR],
        };
    }

    static uint Base(int channel) => FirstRegisters + Stride * (uint)channel;
}
