// The DMA controllers: RM0008 13, RM0090 10. A transfer takes no time. Only USARTs make requests.
using System.Collections.Generic;
using System.Linq;

public abstract class Dma : Device
{
    protected enum Outcome { Moved, Half, Complete, Error }

    // A channel of the F1, or a stream of the F4, as it was when it was enabled.
    protected class Transfer
    {
        public uint Peripheral;
        public uint Memory;
        public int PeripheralWidth;
        public int MemoryWidth;
        public bool StepsPeripheral;
        public bool StepsMemory;
        public bool IsFromMemory;
        public bool IsUnpaced;
        public uint Selector;
        public uint Total;
        public uint Done;
    }

    protected readonly Transfer[] transfers;
    readonly List<(Usart Usart, bool IsTransmit, int Channel, uint Selector)> requests = new();
    bool isWired;
    bool isServing;

    protected Dma(Chip chip, Part part) : base(chip, part) => transfers = new Transfer[InterruptCount];

    public override void Reset()
    {
        base.Reset();
        System.Array.Clear(transfers);
        Signal();
        if (!isWired)
        {
            isWired = true;
            chip.Devices.OfType<Usart>().ToList().ForEach(Wire);
        }
    }

    // A transfer changes a USART's flags, which calls this again.
    public void Serve()
    {
        if (isServing)
        {
            return;
        }
        isServing = true;
        while (NextRequested() is int channel)
        {
            Disturb();
            Record(channel, Move(transfers[channel]));
            Signal();
        }
        isServing = false;
    }

    protected abstract int FirstChannel { get; }

    protected abstract void Record(int channel, Outcome outcome);

    protected abstract bool IsInterrupting(int channel);

    protected void Signal()
    {
        for (var channel = 0; channel < transfers.Length; channel++)
        {
            // Two channels that share an interrupt are neighbours.
            var isShared = channel > 0 && InterruptNumber(channel - 1) == InterruptNumber(channel);
            var hasPartner = channel + 1 < transfers.Length && InterruptNumber(channel + 1) == InterruptNumber(channel);
            if (!isShared)
            {
                Interrupt(channel, IsInterrupting(channel) || hasPartner && IsInterrupting(channel + 1));
            }
        }
    }

    // A board says `DMA2.7.4`: the controller, its channel or stream, and on the F4 the value of CHSEL.
    void Wire(Usart usart)
    {
        foreach (var key in new[] { "dma-tx", "dma-rx" })
        {
            foreach (var words in usart.Part.List(key).Select(text => text.Split('.')).Where(words => words[0] == Name))
            {
                var selector = words.Length > 2 ? uint.Parse(words[2]) : 0;
                requests.Add((usart, key == "dma-tx", int.Parse(words[1]) - FirstChannel, selector));
            }
        }
    }

    int? NextRequested()
    {
        foreach (var (usart, isTransmit, channel, selector) in requests)
        {
            if (IsReady(channel) && transfers[channel].Selector == selector && usart.RequestsDma(isTransmit))
            {
                return channel;
            }
        }
        for (var channel = 0; channel < transfers.Length; channel++)
        {
            if (IsReady(channel) && transfers[channel].IsUnpaced)
            {
                return channel;
            }
        }
        return null;
    }

    bool IsReady(int channel) => transfers[channel] is Transfer transfer && transfer.Done < transfer.Total && IsClocked;

    Outcome Move(Transfer transfer)
    {
        var peripheral = Step(transfer.Peripheral, transfer.StepsPeripheral, transfer.Done, transfer.PeripheralWidth);
        var memory = Step(transfer.Memory, transfer.StepsMemory, transfer.Done, transfer.MemoryWidth);
        if (chip.MemoryAt(memory, transfer.MemoryWidth)?.IsReachedByDma != true)
        {
            return Outcome.Error;
        }
        if (transfer.IsFromMemory)
        {
            chip.Bus.Write(peripheral, transfer.PeripheralWidth, chip.Bus.Read(memory, transfer.MemoryWidth));
        }
        else
        {
            chip.Bus.Write(memory, transfer.MemoryWidth, chip.Bus.Read(peripheral, transfer.PeripheralWidth));
        }
        transfer.Done++;
        if (transfer.Done == transfer.Total)
        {
            return Outcome.Complete;
        }
        return transfer.Done == (transfer.Total + 1) / 2 ? Outcome.Half : Outcome.Moved;
    }

    static uint Step(uint start, bool steps, uint done, int width) =>
        (start & ~((uint)width - 1)) + (steps ? done * (uint)width : 0);
}
