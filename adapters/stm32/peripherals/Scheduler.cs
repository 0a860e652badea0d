// Simulated time, in picoseconds, and what is due in it.
using System;
using System.Collections.Generic;

public static class Time
{
    public const long Nanosecond = 1000;
    public const long Microsecond = 1000 * Nanosecond;
    public const long Millisecond = 1000 * Microsecond;
    public const long Second = 1000 * Millisecond;
    public const long Never = long.MaxValue / 2;

    // How long so many ticks take, rounded up.
    public static long Of(long ticks, long hertz)
    {
        // In steps of a million, so that no product needs more than 64 bits.
        var (seconds, rest) = Math.DivRem(ticks, hertz);
        var (microseconds, finerRest) = Math.DivRem(rest * 1_000_000, hertz);
        var picoseconds = (finerRest * Microsecond + hertz - 1) / hertz;
        return seconds >= Never / Second ? Never : seconds * Second + microseconds * Microsecond + picoseconds;
    }

    public static long TicksIn(long span, long hertz)
    {
        var (seconds, rest) = Math.DivRem(span, Second);
        var (microseconds, picoseconds) = Math.DivRem(rest, Microsecond);
        return seconds * hertz + (microseconds * hertz + picoseconds * hertz / Microsecond) / 1_000_000;
    }
}

public class Alarm
{
    public readonly Action Ring;
    readonly Scheduler scheduler;

    public Alarm(Scheduler scheduler, Action ring)
    {
        this.scheduler = scheduler;
        Ring = ring;
    }

    public long Due { get; private set; } = Time.Never;

    public bool IsSet => Due < Time.Never;

    public void At(long instant)
    {
        Due = instant;
        scheduler.Place(this);
    }

    public void After(long span) => At(scheduler.Now + span);

    public void Cancel() => At(Time.Never);
}

public class Scheduler
{
    // The soonest is last. Alarms of one instant ring in the order in which they were set.
    readonly List<Alarm> alarms = new();

    public long Now;

    public long Next => alarms.Count > 0 ? alarms[^1].Due : Time.Never;

    public void Place(Alarm alarm)
    {
        alarms.Remove(alarm);
        if (!alarm.IsSet)
        {
            return;
        }
        var place = alarms.Count;
        while (place > 0 && alarms[place - 1].Due <= alarm.Due)
        {
            place--;
        }
        alarms.Insert(place, alarm);
    }

    public void RingNext()
    {
        var alarm = alarms[^1];
        Now = Math.Max(Now, alarm.Due);
        alarm.Cancel();
        alarm.Ring();
    }
}

// Counts the ticks of a clock that may change, and gathers no rounding error while it does not.
public class Ticker
{
    readonly Scheduler scheduler;
    long origin;
    long taken;
    long hertz;

    public Ticker(Scheduler scheduler) => this.scheduler = scheduler;

    // The ticks since the last call.
    public long Take()
    {
        var before = taken;
        taken = Time.TicksIn(scheduler.Now - origin, hertz);
        return taken - before;
    }

    // 0 stops it. The ticks at the old rate must have been taken.
    public void RunAt(long newHertz)
    {
        if (newHertz != hertz)
        {
            hertz = newHertz;
            origin = scheduler.Now;
            taken = 0;
        }
    }

    public long InstantAfter(long ticks) => hertz == 0 ? Time.Never : origin + Time.Of(taken + ticks, hertz);
}
