// Interrupts from pins, and the registers that say which pin serves what: RM0008 9.4 and 10.2, RM0090 9.2 and 12.2.
using System.Linq;

// AFIO or SYSCFG.
public class PinRouting : Device
{
    const uint MAPR = 4, EXTICR1 = 8;

    public PinRouting(Chip chip, Part part) : base(chip, part) { }

    public uint PortOf(int line) => this[EXTICR1 + (uint)line / 4 * 4].Field(line % 4 * 4, 4);

    public uint Choice(Usart usart) => usart.RemapMask == 0 ? 0 : (this[MAPR] & usart.RemapMask) / LowestBit(usart);

    public override void Write(uint offset, uint value)
    {
        this[offset] = value;
        chip.Wiring.Update();
    }

    static uint LowestBit(Usart usart) => usart.RemapMask & ~(usart.RemapMask - 1);
}

public class Exti : Device
{
    const uint IMR = 0, EMR = 4, RTSR = 8, FTSR = 0x0C, SWIER = 0x10, PR = 0x14;
    // The lines of each interrupt.
    static readonly uint[] Groups = { 1, 2, 4, 8, 0x10, 0x3E0, 0xFC00 };

    PinRouting routing;

    public Exti(Chip chip, Part part) : base(chip, part) { }

    public void NoticeEdge(int port, int line, bool isRising)
    {
        if (!this[isRising ? RTSR : FTSR].Bit(line))
        {
            return;
        }
        routing ??= chip.Devices.OfType<PinRouting>().Single();
        if (routing.PortOf(line) == port)
        {
            Trigger(1u << line);
        }
    }

    public override uint Unwritten(uint offset) => offset == PR ? 0 : this[offset];

    public override void Write(uint offset, uint value)
    {
        var triggered = offset == SWIER ? value & ~this[SWIER] : 0;
        if (offset == PR)
        {
            this[PR] &= ~value;
            this[SWIER] &= ~value;
        }
        else
        {
            this[offset] = value;
        }
        Trigger(triggered);
    }

    void Trigger(uint lines)
    {
        this[PR] |= lines & this[IMR];
        if ((lines & this[EMR]) != 0)
        {
            chip.Processor.Cpu.SetEventFlag(true);
        }
        for (var index = 0; index < Groups.Length; index++)
        {
            Interrupt(index, (this[PR] & this[IMR] & Groups[index]) != 0);
        }
    }
}
