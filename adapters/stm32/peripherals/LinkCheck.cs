// Tells the clocks and the USART's settings as they are when a character passes, and holds them against the link's.
using System;
using System.Linq;

public class LinkCheck
{
    // Modbus over Serial Line V1.02, 3.2: a receiver must bear 2 %. At 5 %, it is half a bit off after ten.
    const double Doubtful = 0.02;
    const double Hopeless = 0.05;

    readonly Chip chip;
    readonly double baud;
    readonly string frame;
    readonly Alarm settled;
    (CharacterFormat, long) lastChecked;
    bool hasReceived;

    public LinkCheck(Chip chip, string[] greeting)
    {
        this.chip = chip;
        string Told(string key) => greeting.FirstOrDefault(word => word.StartsWith(key))?[key.Length..];
        frame = Told("frame=") ?? throw new RigException("the STM32 adapter needs a serial link");
        baud = double.Parse(Told("baud="));
        settled = new Alarm(chip.Scheduler, TellSettings);
        NoticeSettings();
    }

    // Tells settings that have lasted a while, so that they come before the first case.
    public void NoticeSettings() => settled.After(Time.Millisecond);

    public void Check(Usart usart, bool isReceiving)
    {
        var format = usart.Format;
        var isFirst = isReceiving && !hasReceived;
        hasReceived |= isReceiving;
        if (!isFirst && lastChecked == (format, chip.Rcc.Ahb))
        {
            return;
        }
        lastChecked = (format, chip.Rcc.Ahb);
        chip.Rcc.Report();
        var setting = Setting(usart);
        var error = Math.Abs(format.Baud / baud - 1);
        var misfit = $"{setting}, which does not fit the link's {baud:0} baud {frame}";
        if (isFirst && error > Hopeless)
        {
            throw new RigException($"{misfit}. Check the link's URL and --crystal; {chip.Rcc.Description}");
        }
        if (isFirst && !CanCarry(format))
        {
            throw new RigException($"{misfit}. Check the link's URL");
        }
        if (error > Doubtful)
        {
            chip.Unsure(misfit);
        }
        chip.Note(error > Doubtful || !CanCarry(format) ? misfit : setting);
    }

    void TellSettings()
    {
        var usart = chip.Wiring.Usart;
        if (usart == null)
        {
            chip.Rcc.Report();
        }
        else if (usart.CanReceive || usart.CanTransmit)
        {
            chip.Note(chip.Rcc.Description);
            chip.Note(Setting(usart));
        }
    }

    static string Setting(Usart usart) => $"{usart.Name} runs at {usart.Format.Baud:0} baud {usart.Format.Name}";

    // Firmware may make the parity bit itself, as one more data bit.
    bool CanCarry(CharacterFormat format)
    {
        var bits = frame[0] - '0' + (frame[1] == 'N' ? 0 : 1);
        return format.WordBits == bits && (format.Parity == 'N' || format.Parity == frame[1]);
    }
}
