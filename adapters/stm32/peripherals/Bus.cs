// Takes each access outside RAM and flash to its device. It has the bit-band regions, and names what has no model.
using System.Collections.Generic;
using System.Linq;
using Antmicro.Renode.Core;
using Antmicro.Renode.Peripherals.Bus;

public class Bus
{
    const uint BlockSize = 0x400;

    readonly Chip chip;
    readonly Dictionary<uint, Device> blocks = new();
    readonly Dictionary<uint, uint> stubs;
    readonly HashSet<uint> strangeRegions = new();

    public Bus(Chip chip, Machine machine)
    {
        this.chip = chip;
        stubs = chip.Setup.All("stub").ToDictionary(stub => stub.Number("at"), stub => stub.Number("value"));
        Open(machine, 0, chip.Flash.Size);
        Open(machine, 0x1FFF0000, 0x10000);
        Open(machine, 0x22000000, 0xE0100000 - 0x22000000);
    }

    public void Add(Device device)
    {
        for (uint offset = 0; offset < device.Size; offset += BlockSize)
        {
            blocks[(device.Address + offset) / BlockSize] = device;
        }
    }

    public uint Read(uint address, int width)
    {
        if (IsBitBand(address))
        {
            return Read(BitBandByte(address), 1) >> BitBandBit(address) & 1;
        }
        // The chip boots from flash, which therefore also appears at 0.
        if (address < chip.Flash.Size)
        {
            return chip.Flash.Read(chip.Flash.Start + address, width);
        }
        if (chip.MemoryAt(address, width) is Memory memory)
        {
            return memory.Read(address, width);
        }
        return ReadRegister(address & ~3u) >> Shift(address) & Mask(width);
    }

    public void Write(uint address, int width, uint value)
    {
        if (IsBitBand(address))
        {
            var word = BitBandByte(address) & ~3u;
            var bit = Shift(BitBandByte(address)) + BitBandBit(address);
            Write(word, 4, Read(word, 4) & ~(1u << bit) | (value & 1) << bit);
        }
        else if (chip.MemoryAt(address, width) is Memory memory)
        {
            memory.Write(address, width, value);
        }
        else if (address >= chip.Flash.Size)
        {
            WriteRegister(address & ~3u, value << Shift(address), Mask(width) << Shift(address));
        }
    }

    uint ReadRegister(uint address)
    {
        var device = Find(address);
        if (stubs.TryGetValue(address, out var value))
        {
            device?.ReportStub(address);
            return value;
        }
        if (device == null)
        {
            ReportStranger(address);
            return 0;
        }
        return device.IsClocked ? device.Read(address - device.Address) : 0;
    }

    void WriteRegister(uint address, uint value, uint lanes)
    {
        var device = Find(address);
        if (stubs.ContainsKey(address))
        {
            device?.ReportStub(address);
        }
        else if (device == null)
        {
            ReportStranger(address);
        }
        else if (device.IsClocked)
        {
            var offset = address - device.Address;
            var whole = lanes == uint.MaxValue ? value : value & lanes | device.Unwritten(offset) & ~lanes;
            if (!device.IsRepeatable(offset, whole))
            {
                chip.Processor.Loop.Disturb();
            }
            device.Write(offset, whole);
        }
    }

    Device Find(uint address)
    {
        blocks.TryGetValue(address / BlockSize, out var device);
        chip.Processor.Loop.NoticeAccess(device != null && device == chip.Wiring.Port);
        return device;
    }

    void ReportStranger(uint address)
    {
        chip.Processor.Loop.NoticeStranger($"0x{address:X8}");
        // A wild pointer may pass millions of addresses.
        if (!strangeRegions.Add(address >> 28))
        {
            return;
        }
        var text = $"the firmware uses 0x{address:X8}, where the board has nothing";
        if (address >> 28 is 4 or 5 or 0xE)
        {
            chip.Unsure(text);
        }
        else
        {
            chip.Note($"{text}: it reads as 0, though a chip may take a bus fault");
        }
    }

    void Open(Machine machine, uint start, uint size) =>
        machine.SystemBus.Register(new Window(chip, start), new BusRangeRegistration(start, size));

    static bool IsBitBand(uint address) => (address & 0xFE000000) is 0x22000000 or 0x42000000;

    static uint BitBandByte(uint address) => (address & 0xF0000000) + ((address & 0x01FFFFFF) >> 5);

    static int BitBandBit(uint address) => (int)(address >> 2 & 7);

    static int Shift(uint address) => 8 * (int)(address & 3);

    static uint Mask(int width) => uint.MaxValue >> 32 - 8 * width;
}

// A range of Renode's bus that leads to ours.
public class Window : IBytePeripheral, IWordPeripheral, IDoubleWordPeripheral
{
    readonly Chip chip;
    readonly uint start;

    public Window(Chip chip, uint start)
    {
        this.chip = chip;
        this.start = start;
    }

    public byte ReadByte(long offset) => (byte)Read(offset, 1);

    public ushort ReadWord(long offset) => (ushort)Read(offset, 2);

    public uint ReadDoubleWord(long offset) => Read(offset, 4);

    public void WriteByte(long offset, byte value) => Write(offset, 1, value);

    public void WriteWord(long offset, ushort value) => Write(offset, 2, value);

    public void WriteDoubleWord(long offset, uint value) => Write(offset, 4, value);

    public void Reset() { }

    uint Read(long offset, int width)
    {
        chip.Processor.BeginAccess();
        var value = chip.Bus.Read(start + (uint)offset, width);
        chip.Processor.EndAccess();
        return value;
    }

    void Write(long offset, int width, uint value)
    {
        chip.Processor.BeginAccess();
        chip.Bus.Write(start + (uint)offset, width, value);
        chip.Processor.EndAccess();
    }
}
