// What all peripherals share: registers, a clock gate, and interrupt lines.
using System;
using System.Linq;

public static class Bits
{
    public static bool Bit(this uint value, int place) => (value >> place & 1) != 0;

    public static uint Field(this uint value, int lowest, int width) => value >> lowest & (1u << width) - 1;

    public static uint With(this uint value, int place, bool isSet) =>
        isSet ? value | 1u << place : value & ~(1u << place);
}

public abstract class Device
{
    public readonly string Name;
    public readonly uint Address;
    public readonly uint Size;
    // Its bus and its bit in that bus's enable and reset registers, or null if it is always clocked.
    public readonly string BusName;
    public readonly int GateBit;
    protected readonly Chip chip;
    readonly int[] interrupts;
    readonly uint[] registers;

    protected Device(Chip chip, Part part)
    {
        this.chip = chip;
        Name = part.Name;
        Address = part.Number("at");
        Size = part.Number("size", 0x400);
        registers = new uint[Math.Min(Size, 0x1000) / 4];
        interrupts = part.List("irq").Select(int.Parse).ToArray();
        if (part.Has("clock"))
        {
            BusName = part.Text("clock").Split('.')[0];
            GateBit = int.Parse(part.Text("clock").Split('.')[1]);
        }
    }

    public bool IsClocked => BusName == null || chip.Rcc.IsEnabled(BusName, GateBit);

    protected int InterruptCount => interrupts.Length;

    protected uint this[uint offset]
    {
        get => registers[offset / 4];
        set => registers[offset / 4] = value;
    }

    public virtual void Reset() => Array.Clear(registers);

    public virtual uint Read(uint offset) => this[offset];

    public virtual void Write(uint offset, uint value) => this[offset] = value;

    // What a write of less than a word leaves in the rest of the register.
    public virtual uint Unwritten(uint offset) => this[offset];

    // Whether a loop that makes this write on every turn still only waits.
    public virtual bool IsRepeatable(uint offset, uint value) => false;

    public virtual void FollowClocks() { }

    public virtual void ReportStub(uint address) =>
        chip.Unsure($"a stub replaces {Name}'s register at 0x{address:X8}");

    protected void Interrupt(int index, bool isRaised) => chip.System.SetInterrupt(interrupts[index], this, isRaised);

    protected int InterruptNumber(int index) => interrupts[index];

    // For a read that changes something, or whose value changes by itself.
    protected void Disturb() => chip.Processor.Loop.Disturb();

    protected void Unmodelled(uint offset, string what) =>
        chip.Unsure($"the firmware uses {what} of {Name} at 0x{Address + offset:X8}, which is not modelled");
}
