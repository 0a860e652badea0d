// What the chip does to the line, as the answer to one `run`.
using System;
using System.Collections.Generic;

public enum Drive { Spacing = '0', Marking = '1', Released = 'z' }

public class Line
{
    readonly Host host;
    readonly Scheduler scheduler;
    readonly Alarm end;
    readonly List<(long Nanoseconds, bool IsDriver, char Level, long Doubt)> outputs = new();
    long? span;
    Drive drive = Drive.Released;
    bool isDriverOn;
    long toldDoubt;

    public Line(Host host, Scheduler scheduler)
    {
        this.host = host;
        this.scheduler = scheduler;
        end = new Alarm(scheduler, () => { });
    }

    public bool IsRunning => end.IsSet;

    public void SetDrive(Drive now, long doubt)
    {
        if (now != drive)
        {
            drive = now;
            Add(false, (char)now, doubt);
        }
    }

    public void SetDriver(bool isOn, long doubt)
    {
        if (isOn != isDriverOn)
        {
            isDriverOn = isOn;
            Add(true, isOn ? '1' : '0', doubt);
        }
    }

    public void ForgetDriver() => isDriverOn = false;

    // After its first output, a run goes on for `spanAfterOutput`. Without that, outputs are told without an instant.
    public void BeginRun(long until, long? spanAfterOutput)
    {
        span = spanAfterOutput;
        end.At(until);
        if (outputs.Count > 0)
        {
            Shorten();
        }
    }

    public void EndRun()
    {
        foreach (var (instant, isDriver, level, doubt) in outputs)
        {
            // A line that is let go is at marking too, so only these outputs begin something that is timed.
            if (doubt != toldDoubt && (isDriver || level == (char)Drive.Spacing))
            {
                toldDoubt = doubt;
                host.Say($"doubt {doubt}");
            }
            if (span == null)
            {
                host.Say(isDriver ? $"enable {level}" : $"line {level}");
            }
            else
            {
                host.Say(isDriver ? $"enable {level} {instant}" : $"edge {instant} {level}");
            }
        }
        outputs.Clear();
        host.Say($"at {Nanoseconds(scheduler.Now)}");
        host.Flush();
    }

    void Add(bool isDriver, char level, long doubt)
    {
        outputs.Add((Nanoseconds(scheduler.Now), isDriver, level, Nanoseconds(doubt)));
        if (IsRunning && outputs.Count == 1)
        {
            Shorten();
        }
    }

    void Shorten() => end.At(Math.Min(end.Due, Nanoseconds(scheduler.Now) * Time.Nanosecond + (span ?? 0)));

    static long Nanoseconds(long time) => (time + Time.Nanosecond - 1) / Time.Nanosecond;
}
