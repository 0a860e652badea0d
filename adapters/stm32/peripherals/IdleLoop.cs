// Finds a loop that only waits, and skips whole turns of it.
//
// If the registers and all of RAM come back to what they were, and nothing else has changed meanwhile, every further
// turn is the same until the next alarm. So skipping them changes no instant.
using System;
using System.Linq;

public class IdleLoop
{
    const long ShortestPause = 64;
    const long LongestPause = 1 << 18;
    const long LongestTurn = 2048;

    readonly Chip chip;
    readonly Processor processor;
    readonly bool skips;
    readonly int[] registers;
    readonly ulong[] savedRegisters;
    // In instructions: the turn that was last found, and the pause between two searches.
    long turn;
    long pause = ShortestPause;
    long untilSearch = ShortestPause;
    bool isDisturbed;
    bool touchesPeripherals;

    public IdleLoop(Chip chip, Processor processor)
    {
        this.chip = chip;
        this.processor = processor;
        skips = !chip.Setup.Rig.Has("no-skip");
        registers = processor.Cpu.GetRegisters().Select(register => register.Index).Where(CanRead).ToArray();
        savedRegisters = new ulong[registers.Length];
    }

    public bool IsKnown { get; private set; }

    // The register without a model that the loop reads, if it does.
    public string PolledStranger { get; private set; }

    public bool PollsLine { get; private set; }

    // Whether interrupts are off all through a turn.
    public bool IsMasked { get; private set; }

    // Something has happened that the next turn might see, or that a skipped turn would not do.
    public void Disturb()
    {
        IsKnown = false;
        isDisturbed = true;
    }

    public void NoticeAlarm()
    {
        if (touchesPeripherals)
        {
            Disturb();
        }
    }

    public void NoticeAccess(bool isLine)
    {
        touchesPeripherals = true;
        PollsLine |= isLine;
    }

    public void NoticeStranger(string register) => PolledStranger = register;

    public void Run(long budget)
    {
        if (IsKnown)
        {
            if (PolledStranger != null)
            {
                chip.Startup.NoticeWaitFor(PolledStranger);
            }
            // One turn is run in earnest, since it may feed the watchdog.
            var turns = budget / turn - (touchesPeripherals ? 1 : 0);
            var skipped = skips ? Math.Max(turns, 0) * turn : 0;
            processor.Skip(skipped);
            if (budget > skipped)
            {
                processor.Execute(budget - skipped);
            }
        }
        else if (untilSearch > 0 || processor.IsAsleep)
        {
            var before = processor.Cpu.ExecutedInstructions;
            processor.Execute(processor.IsAsleep ? Math.Min(budget, pause) : Math.Min(budget, untilSearch));
            untilSearch -= (long)(processor.Cpu.ExecutedInstructions - before);
            untilSearch = processor.IsAsleep ? Math.Max(pause, LongestTurn) : untilSearch;
        }
        else if (budget < 2 * Math.Max(turn, ShortestPause))
        {
            processor.Execute(budget);
        }
        else
        {
            IsKnown = Search(Math.Min(budget, Math.Min(pause + turn, LongestTurn)));
            pause = IsKnown ? ShortestPause : Math.Min(2 * pause, LongestPause);
            untilSearch = pause;
        }
    }

    bool Search(long most)
    {
        Save();
        var address = processor.Address;
        // The last loop is the likeliest.
        if (turn > 0 && pause == ShortestPause && (IsMasked || processor.Cpu.GetPrimask(false) == 0))
        {
            IsMasked &= processor.Cpu.GetPrimask(false) != 0;
            return processor.Execute(turn) && IsBack();
        }
        var isMasked = true;
        for (var steps = 1; steps <= most && processor.Execute(1) && !isDisturbed; steps++)
        {
            isMasked = isMasked && processor.Cpu.GetPrimask(false) != 0;
            if (processor.Address == address && IsBack())
            {
                turn = steps;
                IsMasked = isMasked;
                return true;
            }
        }
        return false;
    }

    void Save()
    {
        for (var index = 0; index < registers.Length; index++)
        {
            savedRegisters[index] = processor.Cpu.GetRegister(registers[index]).RawValue;
        }
        chip.Rams.ForEach(ram => ram.Save());
        isDisturbed = false;
        touchesPeripherals = false;
        PollsLine = false;
        PolledStranger = null;
    }

    bool IsBack()
    {
        for (var index = 0; index < registers.Length; index++)
        {
            if (savedRegisters[index] != processor.Cpu.GetRegister(registers[index]).RawValue)
            {
                return false;
            }
        }
        return !isDisturbed && chip.Rams.All(ram => ram.IsAsSaved);
    }

    // Renode also lists the registers of features that this core lacks.
    bool CanRead(int register)
    {
        try
        {
            processor.Cpu.GetRegister(register);
            return true;
        }
        catch (Antmicro.Renode.Exceptions.RecoverableException)
        {
            return false;
        }
    }
}
