// The registers of the F4's DMA: RM0090 10.5.
public class DmaF4 : Dma
{
    const uint LISR = 0, HISR = 4, LIFCR = 8, HIFCR = 12, FirstRegisters = 0x10, Stride = 0x18;
    const uint CR = 0, NDTR = 4, PAR = 8, M0AR = 12, FCR = 20;
    const int EN = 0, PFCTRL = 5, CIRC = 8, PINC = 9, MINC = 10, DBM = 18, DMDIS = 2;
    const uint FromPeripheral = 0, FromMemory = 1, MemoryToMemory = 2;
    const uint TEIF = 8, HTIF = 0x10, TCIF = 0x20;
    // EN and the interrupt enables, which alone can change while a stream is on.
    const uint Unprotected = 0x1F;
    static readonly int[] FlagPlaces = { 0, 6, 16, 22 };

    // What was last written to NDTR, with which a stream begins again.
    readonly uint[] totals = new uint[8];

    public DmaF4(Chip chip, Part part) : base(chip, part) { }

    protected override int FirstChannel => 0;

    public override void Reset()
    {
        base.Reset();
        System.Array.Clear(totals);
        for (var stream = 0; stream < transfers.Length; stream++)
        {
            this[Base(stream) + FCR] = 0x21;
        }
    }

    public override void Write(uint offset, uint value)
    {
        if (offset is LIFCR or HIFCR)
        {
            this[offset - LIFCR] &= ~value;
        }
        else if (offset >= FirstRegisters && offset < Base(transfers.Length))
        {
            WriteStream((int)((offset - FirstRegisters) / Stride), (offset - FirstRegisters) % Stride, value);
        }
        Signal();
        Serve();
    }

    protected override void Record(int stream, Outcome outcome)
    {
        var transfer = transfers[stream];
        var isCircular = this[Base(stream) + CR].Bit(CIRC) && !transfer.IsUnpaced;
        SetFlags(stream, outcome switch
        {
            Outcome.Half => HTIF,
            Outcome.Complete => TCIF | (transfer.Total == 1 ? HTIF : 0),
            Outcome.Error => TEIF,
            _ => 0u,
        });
        if (outcome == Outcome.Complete && isCircular)
        {
            transfer.Done = 0;
        }
        this[Base(stream) + NDTR] = transfer.Total - transfer.Done;
        if (outcome == Outcome.Error || outcome == Outcome.Complete && !isCircular)
        {
            Stop(stream);
        }
    }

    // Each enable lies one place below its flag.
    protected override bool IsInterrupting(int stream) =>
        (this[Status(stream)] >> FlagPlaces[stream % 4] & this[Base(stream) + CR] << 1 & (TEIF | HTIF | TCIF)) != 0;

    void WriteStream(int stream, uint register, uint value)
    {
        var first = Base(stream);
        if (transfers[stream] == null)
        {
            this[first + register] = register == NDTR ? value & 0xFFFF : value;
            totals[stream] = register == NDTR ? value & 0xFFFF : totals[stream];
            if (register == CR && value.Bit(EN))
            {
                Start(stream, value);
            }
        }
        else if (register == CR)
        {
            this[first + CR] = this[first + CR] & ~Unprotected | value & Unprotected;
            // 10.3.14: a stream that software stops reports that it is complete.
            if (!value.Bit(EN))
            {
                Stop(stream);
                SetFlags(stream, TCIF);
            }
        }
    }

    void Start(int stream, uint control)
    {
        var first = Base(stream);
        var direction = control.Field(6, 2);
        var usesFifo = this[first + FCR].Bit(DMDIS);
        if (control.Bit(DBM) || control.Bit(PFCTRL))
        {
            Unmodelled(first + CR, "the double buffer or a peripheral's flow control");
        }
        if (usesFifo && (direction == FromPeripheral || control.Field(11, 2) != control.Field(13, 2)))
        {
            Unmodelled(first + FCR, "the FIFO");
        }
        var width = 1 << (int)System.Math.Min(control.Field(11, 2), 2);
        this[first + NDTR] = totals[stream];
        transfers[stream] = new Transfer
        {
            Peripheral = this[first + PAR],
            Memory = this[first + M0AR],
            PeripheralWidth = width,
            MemoryWidth = width,
            StepsPeripheral = control.Bit(PINC),
            StepsMemory = control.Bit(MINC),
            IsFromMemory = direction == FromMemory,
            IsUnpaced = direction == MemoryToMemory,
            Selector = control.Field(25, 3),
            Total = totals[stream],
        };
    }

    void Stop(int stream)
    {
        transfers[stream] = null;
        this[Base(stream) + CR] = this[Base(stream) + CR].With(EN, false);
    }

    void SetFlags(int stream, uint flags) => this[Status(stream)] |= flags << FlagPlaces[stream % 4];

    static uint Status(int stream) => stream < 4 ? LISR : HISR;

    static uint Base(int stream) => FirstRegisters + Stride * (uint)stream;
}
