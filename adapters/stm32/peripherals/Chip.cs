// The microcontroller: puts the board's parts together, resets them, and lets time pass.
using System;
using System.Collections.Generic;
using System.Linq;
using Antmicro.Renode.Core;
using Antmicro.Renode.Peripherals.Bus;
using Antmicro.Renode.Peripherals.CPU;
using Antmicro.Renode.Peripherals.IRQControllers;

// The values are the flags' places in RCC_CSR.
public enum ResetCause { Power = 27, Software = 28, IndependentWatchdog = 29, WindowWatchdog = 30 }

public class Chip
{
    // Renode's NVIC must be on its bus. It is out of the way there, and `SystemControl` stands in its place.
    const ulong HiddenNvic = 0xFFFF0000;

    public readonly Setup Setup;
    public readonly Scheduler Scheduler;
    public readonly Host Host;
    public readonly NVIC Nvic;
    public readonly Memory Flash;
    public readonly List<Memory> Rams;
    public readonly Bus Bus;
    public readonly Processor Processor;
    public readonly List<Device> Devices;
    public readonly Rcc Rcc;
    public readonly SystemControl System;
    public readonly Exti Exti;
    public readonly Dma[] Dmas;
    public readonly Wiring Wiring;
    public readonly StartupWatch Startup;
    readonly Alarm reset;
    ResetCause resetCause;

    public Chip(Machine machine, Setup setup, Host host, Scheduler scheduler, Line line)
    {
        Setup = setup;
        Host = host;
        Scheduler = scheduler;
        reset = new Alarm(scheduler, () => Reset(resetCause));
        Nvic = new NVIC(machine, priorityMask: 0xF0, haltSystickOnDeepSleep: false);
        machine.SystemBus.Register(Nvic, new BusRangeRegistration(HiddenNvic, 0x1000));
        var cpu = new SteppedCortexM(setup.Core.Text("type"), this, machine);
        machine.SystemBus.Register(cpu, new CPURegistrationPoint());
        Nvic.IRQ.Connect(cpu, 0);
        Flash = new Memory(machine, setup.All("flash").Single());
        setup.Image.CopyTo(Flash.Bytes);
        Flash.Save();
        Rams = setup.All("ram").Select(part => new Memory(machine, part)).ToList();
        Bus = new Bus(this, machine);
        Processor = new Processor(this, cpu);
        Devices = setup.Parts.Select(Build).Where(device => device != null).ToList();
        Devices.ForEach(Bus.Add);
        Rcc = Devices.OfType<Rcc>().Single();
        System = Devices.OfType<SystemControl>().Single();
        Exti = Devices.OfType<Exti>().Single();
        Dmas = Devices.OfType<Dma>().ToArray();
        Wiring = new Wiring(this, line);
        Startup = new StartupWatch(this);
    }

    public ResetCause LastReset { get; private set; }

    public void Note(string text) => Host.Note(text);

    public void Unsure(string text) => Host.Unsure(text);

    public Memory MemoryAt(uint address, int width)
    {
        foreach (var ram in Rams)
        {
            if (ram.Holds(address, width))
            {
                return ram;
            }
        }
        return Flash.Holds(address, width) ? Flash : null;
    }

    public void Reset(ResetCause cause)
    {
        reset.Cancel();
        LastReset = cause;
        if (cause == ResetCause.Power)
        {
            Rams.ForEach(ram => ram.Bytes.Clear());
        }
        Rcc.RecordReset(cause);
        Rcc.Reset();
        Devices.ForEach(device => device.Reset());
        Wiring.Reset();
        Processor.Start(Flash.Start, Flash.Read(Flash.Start, 4), Flash.Read(Flash.Start + 4, 4));
        FollowClocks();
    }

    // The instruction that asks for it must end first.
    public void ResetSoon(ResetCause cause)
    {
        if (cause != ResetCause.Software)
        {
            Note($"a watchdog has reset the chip, in {Setup.Place(Processor.Address)}");
        }
        resetCause = cause;
        reset.After(0);
    }

    public void FollowClocks()
    {
        Processor.RunAt(Rcc.Ahb);
        Devices.ForEach(device => device.FollowClocks());
        Wiring.Link?.NoticeSettings();
    }

    public void ReportCrash() => Note($"the firmware has jumped to 0x{Processor.Address:X8}, where there is no code");

    // Lets one alarm ring, or the processor run up to the next.
    public void Step()
    {
        if (Scheduler.Next <= Processor.NextInstruction)
        {
            Scheduler.RingNext();
            Processor.Loop.NoticeAlarm();
        }
        else
        {
            Processor.RunBefore(Scheduler.Next);
        }
    }

    Device Build(Part part) => part.Model switch
    {
        "rig" or "core" or "flash" or "ram" or "stub" or "input" or "symbol" => null,
        "system" => new SystemControl(this, part),
        "cycle-counter" => new CycleCounter(this, part),
        "rcc-f1" => new RccF1(this, part),
        "rcc-f4" => new RccF4(this, part),
        "flash-f1" => new FlashF1(this, part),
        "flash-f4" => new FlashF4(this, part),
        "gpio-f1" => new GpioF1(this, part),
        "gpio-f4" => new GpioF4(this, part),
        "pin-routing" => new PinRouting(this, part),
        "exti" => new Exti(this, part),
        "dma-f1" => new DmaF1(this, part),
        "dma-f4" => new DmaF4(this, part),
        "usart" => new Usart(this, part),
        "timer" => new GeneralTimer(this, part),
        "iwdg" => new IndependentWatchdog(this, part),
        "wwdg" => new WindowWatchdog(this, part),
        "crc" => new CrcUnit(this, part),
        "storage" => new Storage(this, part),
        "absent" or "timed" => new Absent(this, part),
        _ => throw new RigException($"the board's {part.Name} has the unknown model `{part.Model}`"),
    };
}
