// Erasing and programming: PM0075, RM0090 3. The times are the data sheets', and the core stands still for them.
//
// The processor writes to flash as to RAM. We find what it wrote at its next access to these registers, or at a reset,
// and put right what a chip would have refused.
using System;

public abstract class FlashController : Device
{
    protected const uint KEYR = 4, SR = 0x0C, CR = 0x10;
    const uint FirstKey = 0x45670123, SecondKey = 0xCDEF89AB;
    const int PG = 0;

    uint lastKey;

    protected FlashController(Chip chip, Part part) : base(chip, part) { }

    protected abstract int LOCK { get; }

    protected abstract int STRT { get; }

    protected abstract uint InterruptEnables { get; }

    // How many bytes are programmed at once.
    protected abstract int Unit { get; }

    public override void Reset()
    {
        SettleWrites();
        base.Reset();
        this[CR] = 1u << LOCK;
    }

    public override uint Read(uint offset)
    {
        if (offset == SR)
        {
            SettleWrites();
        }
        return this[offset];
    }

    public override uint Unwritten(uint offset) => offset == SR ? 0 : this[offset];

    public override void Write(uint offset, uint value)
    {
        if (offset == KEYR)
        {
            this[CR] = this[CR].With(LOCK, this[CR].Bit(LOCK) && (lastKey, value) != (FirstKey, SecondKey));
            lastKey = value;
        }
        else if (offset == SR)
        {
            this[SR] &= ~value;
        }
        else if (offset != CR)
        {
            this[offset] = value;
        }
        else if (!this[CR].Bit(LOCK))
        {
            SettleWrites();
            this[CR] = value.With(STRT, false);
            if ((value & InterruptEnables) != 0)
            {
                Unmodelled(CR, "the interrupt");
            }
            if (value.Bit(STRT))
            {
                StartErasing();
            }
        }
    }

    protected abstract void StartErasing();

    // Changes `cells` as a write of `written` would.
    protected abstract void Program(Span<byte> cells, ReadOnlySpan<byte> written);

    protected void Erase(uint offset, uint size, long typical, long doubt)
    {
        if (offset < chip.Flash.Size)
        {
            chip.Flash.Bytes.Slice((int)offset, (int)size).Fill(0xFF);
            chip.Flash.Save();
        }
        chip.Processor.Stall(typical, doubt);
    }

    void SettleWrites()
    {
        var bytes = chip.Flash.Bytes;
        var saved = chip.Flash.Saved.AsSpan();
        for (var place = bytes.CommonPrefixLength(saved); place < bytes.Length;)
        {
            place -= place % Unit;
            if (this[CR].Bit(PG))
            {
                Program(saved.Slice(place, Unit), bytes.Slice(place, Unit));
            }
            saved.Slice(place, Unit).CopyTo(bytes[place..]);
            place += bytes[place..].CommonPrefixLength(saved[place..]);
            Disturb();
        }
    }
}

public class FlashF1 : FlashController
{
    const uint ACR = 0, AR = 0x14, OBR = 0x1C, WRPR = 0x20;
    const int PER = 1, MER = 2, PRFTBE = 4, PRFTBS = 5;
    const uint PGERR = 4, EOP = 0x20;

    readonly uint page;

    public FlashF1(Chip chip, Part part) : base(chip, part) => page = part.Number("page");

    protected override int LOCK => 7;

    protected override int STRT => 6;

    protected override uint InterruptEnables => 0x1400;

    protected override int Unit => 2;

    public override void Reset()
    {
        base.Reset();
        this[ACR] = 0x30;
        this[OBR] = 0x03FFFFFC;
        this[WRPR] = uint.MaxValue;
    }

    public override void Write(uint offset, uint value) =>
        base.Write(offset, offset == ACR ? value.With(PRFTBS, value.Bit(PRFTBE)) : value);

    // 20 to 40 ms.
    protected override void StartErasing()
    {
        if (!this[CR].Bit(PER) && !this[CR].Bit(MER))
        {
            Unmodelled(CR, "the option bytes");
            return;
        }
        var offset = this[CR].Bit(MER) ? 0 : (this[AR] & ~chip.Flash.Start) / page * page;
        Erase(offset, this[CR].Bit(MER) ? chip.Flash.Size : page, 30 * Time.Millisecond, 10 * Time.Millisecond);
        this[SR] |= EOP;
    }

    // 40 to 70 µs. A half-word that is not erased takes only 0.
    protected override void Program(Span<byte> cells, ReadOnlySpan<byte> written)
    {
        if ((cells[0] & cells[1]) != 0xFF && (written[0] | written[1]) != 0)
        {
            this[SR] |= PGERR;
            return;
        }
        written.CopyTo(cells);
        chip.Processor.Stall(55 * Time.Microsecond, 15 * Time.Microsecond);
        this[SR] |= EOP;
    }
}

public class FlashF4 : FlashController
{
    const uint OPTCR = 0x14;
    const int SER = 1;
    const uint Small = 0x4000, Medium = 0x10000, Large = 0x20000;
    // Typical milliseconds for each size of sector, by PSIZE. The most is about twice that.
    static readonly int[,] EraseTimes = { { 400, 300, 250, 250 }, { 1200, 700, 550, 550 }, { 2000, 1300, 1000, 1000 } };

    public FlashF4(Chip chip, Part part) : base(chip, part) { }

    protected override int LOCK => 31;

    protected override int STRT => 16;

    protected override uint InterruptEnables => 0x03000000;

    protected override int Unit => 1 << (int)this[CR].Field(8, 2);

    public override void Reset()
    {
        base.Reset();
        this[OPTCR] = 0x0FFFAAED;
    }

    protected override void StartErasing()
    {
        if (!this[CR].Bit(SER))
        {
            Erase(0, chip.Flash.Size, 8 * Time.Second, 8 * Time.Second);
            return;
        }
        var sector = this[CR].Field(3, 4);
        var (offset, size, kind) = sector switch
        {
            < 4 => (sector * Small, Small, 0),
            4 => (Medium, Medium, 1),
            _ => ((sector - 4) * Large, Large, 2),
        };
        var typical = EraseTimes[kind, this[CR].Field(8, 2)] * Time.Millisecond;
        Erase(offset, size, typical, typical);
    }

    // 16 µs, and at most 100. Programming can only clear bits.
    protected override void Program(Span<byte> cells, ReadOnlySpan<byte> written)
    {
        for (var index = 0; index < cells.Length; index++)
        {
            cells[index] &= written[index];
        }
        chip.Processor.Stall(16 * Time.Microsecond, 84 * Time.Microsecond);
    }
}
