// Obeys wirecheck's orders, by docs/lockstep-protocol.md.
//
// It works at the level of edges: the idle-line flag and a pin's interrupt depend on when a character begins.
using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using Antmicro.Renode.Core;

public class Session
{
    readonly Host host;
    readonly Scheduler scheduler = new();
    readonly Line line;
    readonly Chip chip;
    readonly Queue<(long Instant, bool IsMarking)> edges = new();
    readonly Alarm nextEdge;

    public Session(Machine machine, Setup setup, Host host)
    {
        this.host = host;
        line = new Line(host, scheduler);
        nextEdge = new Alarm(scheduler, HearEdge);
        chip = new Chip(machine, setup, host, scheduler, line);
    }

    public void Serve()
    {
        host.Say("ready edges");
        host.Say("batches edges");
        host.Say("has reset");
        if (chip.Setup.Rig.Has("enable"))
        {
            host.Say("has enable");
        }
        host.Flush();
        chip.Reset(ResetCause.Power);
        var core = new SharedCore((int)chip.Setup.Rig.Number("launcher"));
        while (host.Hear() is string order)
        {
            Obey(order.Split(' '));
            core.Follow();
        }
        host.Exit();
    }

    void Obey(string[] words)
    {
        switch (words[0])
        {
            case "wirecheck":
                chip.Wiring.Link = new LinkCheck(chip, words);
                break;
            case "run":
                Run(Instant(words[1]), words.Length > 2 ? Instant(words[2]) : null);
                break;
            case "edge":
                edges.Enqueue((Instant(words[1]), words[2] != "0"));
                nextEdge.At(edges.Peek().Instant);
                break;
            case "line":
                chip.Processor.Loop.NoticeAlarm();
                chip.Wiring.Hear(words[1] != "0");
                break;
            case "reset":
                line.ForgetDriver();
                chip.Reset(ResetCause.Power);
                break;
        }
    }

    void Run(long until, long? span)
    {
        line.BeginRun(until, span);
        while (line.IsRunning)
        {
            chip.Step();
        }
        // What else is due at this instant belongs to it.
        while (scheduler.Next <= scheduler.Now)
        {
            chip.Step();
        }
        line.EndRun();
    }

    void HearEdge()
    {
        chip.Wiring.Hear(edges.Dequeue().IsMarking);
        if (edges.Count > 0)
        {
            nextEdge.At(edges.Peek().Instant);
        }
    }

    static long Instant(string nanoseconds) => long.Parse(nanoseconds) * Time.Nanosecond;
}

// wirecheck holds the launcher to its own core, where taking turns is cheapest. This thread follows it there.
public class SharedCore
{
    const int OrdersBetweenLooks = 64;

    readonly int launcher;
    readonly byte[] cores = new byte[128];
    int orders;

    public SharedCore(int launcher) => this.launcher = launcher;

    public void Follow()
    {
        var isDue = ++orders % OrdersBetweenLooks == 0 && OperatingSystem.IsLinux();
        if (isDue && sched_getaffinity(launcher, cores.Length, cores) == 0)
        {
            sched_setaffinity(0, cores.Length, cores);
        }
    }

    [DllImport("libc")]
    static extern int sched_getaffinity(int thread, nint size, [Out] byte[] cores);

    [DllImport("libc")]
    static extern int sched_setaffinity(int thread, nint size, byte[] cores);
}
