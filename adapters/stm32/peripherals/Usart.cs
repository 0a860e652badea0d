// A USART's registers and flags: RM0008 27.6, RM0090 30.6.
using System.Numerics;
using System.Text;

// `WordBits` includes the parity bit. A bit takes `Divisor` ticks of the clock.
public record CharacterFormat(long Hertz, uint Divisor, int WordBits, char Parity, int StopHalves)
{
    public double Baud => (double)Hertz / Divisor;

    public string Name => $"{WordBits - (Parity == 'N' ? 0 : 1)}{Parity}{StopHalves / 2.0}";

    public int FrameHalves => 2 + 2 * WordBits + StopHalves;

    public long Halves(int count) => Time.Of(count * (long)Divisor, 2 * Hertz);

    public uint WithParity(uint word)
    {
        word &= (1u << WordBits) - 1;
        var isOdd = BitOperations.PopCount(word.With(WordBits - 1, false)) % 2 == 1;
        return Parity == 'N' ? word : word.With(WordBits - 1, isOdd == (Parity == 'E'));
    }
}

public class Usart : Device
{
    const uint SR = 0, DR = 4, BRR = 8, CR1 = 0x0C, CR2 = 0x10, CR3 = 0x14;
    const int PE = 0, FE = 1, ORE = 3, IDLE = 4, RXNE = 5, TC = 6, TXE = 7, LBD = 8;
    const int SBK = 0, RWU = 1, RE = 2, TE = 3, PEIE = 8, PS = 9, PCE = 10, M = 12, UE = 13, OVER8 = 15;
    const int LBDL = 5, LBDIE = 6, CLKEN = 11, LINEN = 14;
    const int EIE = 0, IREN = 1, HDSEL = 3, SCEN = 5, DMAR = 6, DMAT = 7, RTSE = 8, CTSE = 9;
    const uint ClearedByReading = 0x1F, ClearedByZero = 0x360;
    // IDLE, RXNE, TC and TXE have their interrupt enables at the same places in CR1.
    const uint MaskedInPlace = 0xF0;
    const int LongestLogLine = 200;
    static readonly int[] StopHalves = { 2, 1, 4, 3 };

    public readonly Part Part;
    public readonly uint RemapMask;
    public readonly uint AlternateFunction;
    public readonly UsartTransmitter Transmitter;
    public readonly UsartReceiver Receiver;
    readonly StringBuilder logLine = new();
    // The flags that a read of SR has shown. Only those are cleared by the next access to DR.
    uint shown;
    uint waiting;
    bool wasOn;

    public Usart(Chip chip, Part part) : base(chip, part)
    {
        Part = part;
        RemapMask = part.Number("remap", 0);
        AlternateFunction = part.Number("function", 0);
        Transmitter = new UsartTransmitter(chip, this);
        Receiver = new UsartReceiver(chip, this);
    }

    // Null while it has no clock.
    public CharacterFormat Format { get; private set; }

    public bool IsOnLine => chip.Wiring.Usart == this;

    public bool IsHalfDuplex => this[CR3].Bit(HDSEL);

    public bool CanTransmit => Format != null && this[CR1].Bit(UE) && this[CR1].Bit(TE);

    public bool CanReceive => Format != null && this[CR1].Bit(UE) && this[CR1].Bit(RE);

    public bool HasWord => !this[SR].Bit(TXE);

    public bool WantsBreak => this[CR1].Bit(SBK);

    public bool IsLin => this[CR2].Bit(LINEN);

    public int LinBreakBits => this[CR2].Bit(LBDL) ? 11 : 10;

    public bool RequestsDma(bool toTransmit) =>
        toTransmit ? this[CR3].Bit(DMAT) && this[SR].Bit(TXE) : this[CR3].Bit(DMAR) && this[SR].Bit(RXNE);

    public override void Reset()
    {
        base.Reset();
        this[SR] = 1u << TXE | 1u << TC;
        shown = 0;
        Format = null;
        Transmitter.Reset();
        Receiver.Reset();
        Interrupt(0, false);
    }

    public override uint Read(uint offset)
    {
        if (offset == SR && shown != this[SR])
        {
            shown = this[SR];
            Disturb();
        }
        if (offset == DR && (this[SR].Bit(RXNE) || (this[SR] & shown & ClearedByReading) != 0))
        {
            if (IsOnLine)
            {
                chip.Startup.NoticeReading();
            }
            this[SR] &= ~(shown & ClearedByReading | 1u << RXNE);
            shown &= ~ClearedByReading;
            Disturb();
            Signal();
        }
        return this[offset];
    }

    public override uint Unwritten(uint offset) => offset == DR ? 0 : this[offset];

    public override void Write(uint offset, uint value)
    {
        if (offset == SR)
        {
            this[SR] &= value | ~ClearedByZero;
        }
        else if (offset == DR)
        {
            waiting = value;
            this[SR] &= ~(shown & 1u << TC | 1u << TXE);
            shown = shown.With(TC, false);
            Transmitter.NoticeWord();
        }
        else
        {
            this[offset] = value & 0xFFFF;
            CheckModes(offset, value);
            FollowClocks();
        }
        Signal();
    }

    public override void FollowClocks()
    {
        var control = this[CR1];
        var divisor = control.Bit(OVER8) ? this[BRR] >> 4 << 3 | this[BRR] & 7 : this[BRR];
        var parity = !control.Bit(PCE) ? 'N' : control.Bit(PS) ? 'O' : 'E';
        var stop = StopHalves[this[CR2].Field(12, 2)];
        var isRunning = IsClocked && this[BRR] >= 16;
        var before = (Format, wasOn);
        Format = isRunning ? new(chip.Rcc.BusClock(BusName), divisor, control.Bit(M) ? 9 : 8, parity, stop) : null;
        wasOn = CanReceive || CanTransmit;
        if (IsOnLine && before != (Format, wasOn))
        {
            chip.Wiring.Link?.NoticeSettings();
        }
        Transmitter.FollowControl();
        Receiver.FollowControl();
    }

    public uint TakeWord()
    {
        var word = Format.WithParity(waiting);
        if (!IsOnLine)
        {
            Log((char)(word & 0x7F));
        }
        return word;
    }

    public void NoticeTaken() => Raise(TXE);

    public void NoticeComplete() => Raise(TC);

    public void NoticeBreakSent() => this[CR1] = this[CR1].With(SBK, false);

    public void NoticeIdle() => Raise(IDLE);

    public void NoticeLinBreak() => Raise(LBD);

    public void Deliver(uint word, bool hasParityError, bool hasFramingError)
    {
        if (this[SR].Bit(RXNE))
        {
            Raise(ORE);
            return;
        }
        this[DR] = word;
        this[SR] |= (hasParityError ? 1u << PE : 0) | (hasFramingError ? 1u << FE : 0);
        Raise(RXNE);
    }

    void Raise(int flag)
    {
        this[SR] = this[SR].With(flag, true);
        Signal();
    }

    void Signal()
    {
        foreach (var dma in chip.Dmas)
        {
            dma.Serve();
        }
        var status = this[SR];
        var isRaised = (status & this[CR1] & MaskedInPlace) != 0
            || status.Bit(ORE) && this[CR1].Bit(RXNE)
            || status.Bit(PE) && this[CR1].Bit(PEIE)
            || status.Bit(LBD) && this[CR2].Bit(LBDIE)
            || (status.Bit(FE) || status.Bit(ORE)) && this[CR3].Bit(EIE) && this[CR3].Bit(DMAR);
        Interrupt(0, isRaised);
    }

    void CheckModes(uint offset, uint value)
    {
        var mode = offset switch
        {
            CR1 when value.Bit(RWU) => "the mute mode",
            CR2 when value.Bit(CLKEN) => "the synchronous mode",
            CR3 when value.Bit(IREN) || value.Bit(SCEN) => "the IrDA or smartcard mode",
            CR3 when value.Bit(RTSE) || value.Bit(CTSE) => "the flow control",
            _ => null,
        };
        if (mode != null)
        {
            Unmodelled(offset, mode);
        }
    }

    void Log(char letter)
    {
        if (!char.IsControl(letter))
        {
            logLine.Append(letter);
        }
        if (letter == '\n' || logLine.Length == LongestLogLine)
        {
            chip.Host.Log($"{Name}: {logLine}");
            logLine.Clear();
        }
    }
}
