// The lines to and from wirecheck, and the remarks among them.
using System;
using System.Collections.Generic;
using System.IO;
using System.Text;
using Microsoft.Win32.SafeHandles;

public class Host
{
    readonly StreamReader orders;
    readonly StreamWriter answers;
    readonly StreamWriter log;
    readonly HashSet<string> remarks = new();

    public Host(uint ordersDescriptor, uint answersDescriptor)
    {
        var utf8 = new UTF8Encoding(false);
        orders = new StreamReader(Open(ordersDescriptor, FileAccess.Read), utf8, false, 1 << 16);
        answers = new StreamWriter(Open(answersDescriptor, FileAccess.Write), utf8, 1 << 16) { NewLine = "\n" };
        log = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
    }

    public string Hear() => orders.ReadLine();

    public void Say(string line) => answers.WriteLine(line);

    public void Flush() => answers.Flush();

    public void Log(string line) => log.WriteLine(line);

    public void Note(string text) => Remark($"note {text}");

    public void Unsure(string text) => Remark($"unsure {text}");

    public void Abort(string text)
    {
        Log($"wirecheck-stm32: {text}");
        Say($"abort {text}");
        Flush();
        Exit();
    }

    // Renode's own way out waits for its monitor, which is busy with us.
    public void Exit() => EndProcess(0);

    void Remark(string line)
    {
        if (remarks.Add(line))
        {
            Say(line);
        }
    }

    static FileStream Open(uint descriptor, FileAccess access) =>
        new(new SafeFileHandle((IntPtr)descriptor, false), access, 0);

    [System.Runtime.InteropServices.DllImport("libc", EntryPoint = "_exit")]
    static extern void EndProcess(int status);
}
