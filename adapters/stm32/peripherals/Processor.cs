// Renode's Cortex-M, run from one alarm to the next.
//
// Renode's own clock cannot change a processor's speed within a step, so it stays stopped and the scheduler keeps time.
using System;
using Antmicro.Renode.Core;
using Antmicro.Renode.Peripherals.CPU;
using Antmicro.Renode.Utilities.Binding;

public class SteppedCortexM : CortexM
{
    // For any address.
    readonly Window bus;

    public SteppedCortexM(string type, Chip chip, IMachine machine) : base(type, machine, chip.Nvic) =>
        bus = new Window(chip, 0);

    public void StartAt(uint vectors, uint stack, uint entry)
    {
        Reset();
        VectorTableOffset = vectors;
        SP = stack;
        PC = entry;
        // Only then does it listen to the NVIC.
        started = true;
    }

    // Nearly all accesses to registers are of whole words. These two spare them Renode's bus, which is slow.
    [Export]
    protected new ulong ReadDoubleWordFromBus(ulong address, ulong state) => bus.ReadDoubleWord((long)address);

    [Export]
    protected new void WriteDoubleWordToBus(ulong address, ulong value, ulong state) =>
        bus.WriteDoubleWord((long)address, (uint)value);
}

public class Processor
{
    // Real code averages 1 to 3 cycles an instruction: see docs/stm32.md.
    const int CyclesPerInstruction = 2;
    const int CyclesOfDoubt = 1;
    // An exception's entry takes 12 cycles, and its return about as many.
    const int InstructionsPerException = 6;
    const int HardFault = 3;
    const uint BranchToItself = 0xE7FE;
    const long LongestSlice = 1 << 24;

    public readonly SteppedCortexM Cpu;
    public readonly IdleLoop Loop;
    readonly Chip chip;
    readonly Scheduler scheduler;
    long hertz = 1;
    // The next instruction begins so many instruction times after the origin.
    long origin;
    long elapsed;
    ulong counted;
    long sliceEnd;
    bool isSliceCut;
    bool staysAsleep;
    bool hasFailedToFetch;
    long workInstructions;
    long earlierDoubt;
    long latestStallEnd;

    public Processor(Chip chip, SteppedCortexM cpu)
    {
        this.chip = chip;
        scheduler = chip.Scheduler;
        Cpu = cpu;
        Loop = new IdleLoop(chip, this);
        // Renode counts instructions by the block. Blocks of one give each access and interrupt its own instant.
        cpu.MaximumBlockSize = 1;
        cpu.AddHookAtInterruptBegin(_ => PassException());
        cpu.AddHookAtInterruptEnd(_ => PassException());
    }

    public bool IsAsleep { get; private set; }

    public bool IsLockedUp { get; private set; }

    public uint Address => (uint)Cpu.PC.RawValue;

    // Renode treats a branch to itself as sleep.
    public bool IsOnDeadEnd => chip.MemoryAt(Address, 2)?.Read(Address, 2) == BranchToItself;

    public uint ActiveException => Cpu.XProgramStatusRegister & 0x1FF;

    // By how much a real chip might be ahead or behind, for the work since `ForgetDoubt`.
    public long Doubt => earlierDoubt + Time.Of(workInstructions * CyclesOfDoubt, hertz);

    public long NextInstruction => origin + Time.Of(elapsed * CyclesPerInstruction, hertz);

    public void ForgetDoubt()
    {
        workInstructions = 0;
        // A real chip might still be busy with its flash.
        if (scheduler.Now >= latestStallEnd)
        {
            earlierDoubt = 0;
        }
    }

    public void Start(uint vectors, uint stack, uint entry)
    {
        Cpu.StartAt(vectors, stack, entry);
        counted = Cpu.ExecutedInstructions;
        origin = scheduler.Now;
        elapsed = 0;
        IsLockedUp = false;
        hasFailedToFetch = false;
        IsAsleep = false;
        latestStallEnd = 0;
        Loop.Disturb();
    }

    public void RunAt(long newHertz)
    {
        if (newHertz != hertz)
        {
            Stall(0, 0);
            hertz = newHertz;
        }
    }

    public void Stall(long span, long doubt)
    {
        earlierDoubt = Doubt + doubt;
        workInstructions = 0;
        origin = NextInstruction + span;
        elapsed = 0;
        latestStallEnd = span > 0 ? origin + earlierDoubt : latestStallEnd;
        CutSlice();
    }

    public void BeginAccess()
    {
        Count();
        scheduler.Now = NextInstruction;
    }

    public void EndAccess()
    {
        if (scheduler.Next < sliceEnd)
        {
            CutSlice();
        }
    }

    // Runs instructions that begin before `end`: all of them, unless one sets a sooner alarm.
    public void RunBefore(long end)
    {
        sliceEnd = end;
        isSliceCut = false;
        staysAsleep = false;
        var budget = Time.TicksIn(end - origin - 1, hertz) / CyclesPerInstruction + 1 - elapsed;
        if (!IsLockedUp)
        {
            Loop.Run(Math.Min(budget, LongestSlice));
        }
        if (IsLockedUp || staysAsleep && !isSliceCut)
        {
            elapsed = Time.TicksIn(end - origin - 1, hertz) / CyclesPerInstruction + 1;
        }
    }

    // Gives whether it ran exactly so many, and may go on.
    public bool Execute(long instructions)
    {
        var before = elapsed;
        var result = Cpu.ExecuteInstructions((ulong)instructions, out _);
        Count();
        IsAsleep = result == ExecutionResult.WaitingForInterrupt;
        // Renode stops at a WFI even if an interrupt is pending, and finds that out only when it is asked again.
        staysAsleep = IsAsleep && (elapsed == before || IsOnDeadEnd && Cpu.GetPrimask(false) != 0);
        if (result == ExecutionResult.Aborted)
        {
            FailToFetch();
            return false;
        }
        if (IsAsleep && elapsed > before && !IsOnDeadEnd)
        {
            chip.System.CheckSleep();
        }
        return elapsed - before == instructions && !isSliceCut && !IsAsleep && !IsLockedUp;
    }

    public void Skip(long instructions) => elapsed += instructions;

    // Renode gives up where there is no code. A chip takes a hard fault, and locks up if it cannot.
    void FailToFetch()
    {
        chip.ReportCrash();
        IsLockedUp = hasFailedToFetch;
        hasFailedToFetch = true;
        chip.Nvic.SetPendingIRQ(HardFault);
        Loop.Disturb();
    }

    void Count()
    {
        var total = Cpu.ExecutedInstructions;
        var more = (long)(total - counted);
        counted = total;
        elapsed += more;
        if (!Loop.IsKnown)
        {
            workInstructions += more;
        }
    }

    void PassException()
    {
        Count();
        Loop.Disturb();
        elapsed += InstructionsPerException;
        workInstructions += InstructionsPerException;
        CutSlice();
    }

    void CutSlice()
    {
        isSliceCut = true;
        Cpu.RequestReturn();
    }
}
