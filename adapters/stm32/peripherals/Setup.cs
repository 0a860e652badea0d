// What the launcher has worked out: the rig's options, the board, and the image's symbols.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;

// The rig cannot go on, for a reason that its user can mend.
public class RigException : Exception
{
    public RigException(string message) : base(message) { }
}

// One line of a board file: `NAME MODEL key=value...`.
public class Part
{
    public readonly string Name;
    public readonly string Model;
    readonly Dictionary<string, string> values;

    public Part(string line)
    {
        var words = line.Split(' ');
        Name = words[0];
        Model = words[1];
        values = words.Skip(2).Select(word => word.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
    }

    public bool Has(string key) => values.ContainsKey(key);

    public string Text(string key) =>
        Has(key) ? values[key] : throw new RigException($"the board's {Name} lacks `{key}=`");

    public string[] List(string key) => Has(key) ? values[key].Split(',') : new string[0];

    public uint Number(string key) => Parse(Text(key));

    public uint Number(string key, uint otherwise) => Has(key) ? Number(key) : otherwise;

    public static uint Parse(string number) => Convert.ToUInt32(number, number.StartsWith("0x") ? 16 : 10);
}

public class Setup
{
    public readonly Part[] Parts;
    public readonly byte[] Image;

    public Setup(string folder)
    {
        Parts = File.ReadAllLines(Path.Combine(folder, "setup")).Select(line => new Part(line)).ToArray();
        Image = File.ReadAllBytes(Path.Combine(folder, "image"));
    }

    public Part Rig => All("rig").Single();

    public Part Core => All("core").Single();

    public IEnumerable<Part> All(string model) => Parts.Where(part => part.Model == model);

    public string Place(uint address)
    {
        var symbol = All("symbol").LastOrDefault(one => address - one.Number("at") < one.Number("size"));
        return symbol == null ? $"0x{address:X8}" : $"{symbol.Name} (0x{address:X8})";
    }
}
