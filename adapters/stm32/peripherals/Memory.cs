// RAM or flash, which the processor reaches without us, and a copy to compare it with.
using System;
using Antmicro.Renode.Core;
using Antmicro.Renode.Peripherals.Bus;
using Antmicro.Renode.Peripherals.Memory;

public class Memory
{
    public readonly uint Start;
    public readonly uint Size;
    public readonly bool IsReachedByDma;
    public readonly byte[] Saved;
    readonly IntPtr pointer;

    public Memory(Machine machine, Part part)
    {
        Start = part.Number("at");
        Size = part.Number("size");
        IsReachedByDma = !part.Has("dma") || part.Text("dma") != "no";
        Saved = new byte[Size];
        var mapped = new MappedMemory(machine, Size, (int)Size);
        machine.SystemBus.Register(mapped, new BusRangeRegistration(Start, Size));
        mapped.TouchAllSegments();
        pointer = mapped.GetSegment(0);
    }

    public unsafe Span<byte> Bytes => new((void*)pointer, (int)Size);

    public bool IsAsSaved => Bytes.SequenceEqual(Saved);

    public void Save() => Bytes.CopyTo(Saved);

    public bool Holds(uint address, int width) => address - Start <= Size - width;

    public uint Read(uint address, int width)
    {
        uint value = 0;
        for (var index = 0; index < width; index++)
        {
            value |= (uint)Bytes[(int)(address - Start) + index] << 8 * index;
        }
        return value;
    }

    public void Write(uint address, int width, uint value)
    {
        for (var index = 0; index < width; index++)
        {
            Bytes[(int)(address - Start) + index] = (byte)(value >> 8 * index);
        }
    }
}
