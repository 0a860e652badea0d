// Peripherals that have nothing to do with time, and those without a model.
using System.Linq;

// Keeps what is written. `ones=OFFSET:MASK` are flags that are always set.
// With `backup=yes`, only a power cut clears it.
public class Storage : Device
{
    readonly ILookup<uint, uint> ones;
    readonly bool isBackup;

    public Storage(Chip chip, Part part) : base(chip, part)
    {
        isBackup = part.Has("backup");
        var pairs = part.List("ones").Select(pair => pair.Split(':'));
        ones = pairs.ToLookup(pair => Part.Parse(pair[0]), pair => Part.Parse(pair[1]));
    }

    public override void Reset()
    {
        if (!isBackup || chip.LastReset == ResetCause.Power)
        {
            base.Reset();
        }
    }

    public override uint Read(uint offset) => ones[offset].Aggregate(this[offset], (value, mask) => value | mask);
}

// Reads as 0. If it is `timed`, a real one would have had a part in the firmware's timing.
public class Absent : Device
{
    const long LongestTurn = 100 * Time.Microsecond;
    const int ReadsOfAWait = 16;

    readonly bool isTimed;
    bool isReported;
    uint lastOffset;
    long lastRead;
    long readsInARow;

    public Absent(Chip chip, Part part) : base(chip, part) => isTimed = part.Model == "timed";

    public override uint Read(uint offset)
    {
        var register = $"{Name} at 0x{Address + offset:X8}";
        chip.Processor.Loop.NoticeStranger(register);
        Report(offset);
        var isAgain = offset == lastOffset && chip.Scheduler.Now - lastRead < LongestTurn;
        lastOffset = offset;
        lastRead = chip.Scheduler.Now;
        readsInARow = isAgain ? readsInARow + 1 : 1;
        if (readsInARow >= ReadsOfAWait)
        {
            chip.Startup.NoticeWaitFor(register);
        }
        return 0;
    }

    public override void Write(uint offset, uint value) => Report(offset);

    public override uint Unwritten(uint offset) => 0;

    public override bool IsRepeatable(uint offset, uint value) => true;

    public override void ReportStub(uint address) => chip.Note($"a stub stands for {Name} at 0x{address:X8}");

    void Report(uint offset)
    {
        if (isReported)
        {
            return;
        }
        isReported = true;
        var text = $"the firmware uses {Name} at 0x{Address + offset:X8}, which is not modelled and reads as 0";
        if (isTimed)
        {
            chip.Unsure(text);
        }
        else
        {
            chip.Note(text);
        }
    }
}

// The CRC unit: RM0008 4, RM0090 4.
public class CrcUnit : Device
{
    const uint DR = 0, CR = 8;
    const uint Polynomial = 0x04C11DB7;

    public CrcUnit(Chip chip, Part part) : base(chip, part) { }

    public override void Reset()
    {
        base.Reset();
        this[DR] = uint.MaxValue;
    }

    public override void Write(uint offset, uint value)
    {
        if (offset == DR)
        {
            this[DR] ^= value;
            for (var bit = 0; bit < 32; bit++)
            {
                this[DR] = this[DR] << 1 ^ (this[DR].Bit(31) ? Polynomial : 0);
            }
        }
        else if (offset != CR)
        {
            this[offset] = value;
        }
        else if (value.Bit(0))
        {
            this[DR] = uint.MaxValue;
        }
    }
}
