// What lies between the chip's pins and the line: a transceiver on a USART, or one bit-banged pin.
using System.Linq;

public class Wiring
{
    public readonly Usart Usart;
    public LinkCheck Link;
    readonly Chip chip;
    readonly Line line;
    readonly Pin enable;
    readonly Pin bitBanged;
    readonly bool isEnableLow;
    readonly bool isInverted;
    readonly bool echoes;
    readonly Pin[] transmitPins;
    readonly Pin[] receivePins;
    // The pins that the USART last had. Firmware may borrow them, to send a break or to wait for one.
    Pin transmitPin;
    Pin receivePin;
    bool isMarking = true;

    public Wiring(Chip chip, Line line)
    {
        this.chip = chip;
        this.line = line;
        var rig = chip.Setup.Rig;
        enable = rig.Has("enable") ? Pin.Named(chip, rig.Text("enable")) : null;
        isEnableLow = rig.Has("enable-low");
        isInverted = rig.Has("inverted");
        echoes = rig.Has("echo");
        foreach (var input in chip.Setup.All("input"))
        {
            Pin.Named(chip, input.Name).Apply(input.Number("level") != 0);
        }
        if (rig.Has("pin"))
        {
            bitBanged = Pin.Named(chip, rig.Text("pin"));
            return;
        }
        Usart = chip.Devices.OfType<Usart>().Single(usart => usart.Name == rig.Text("usart"));
        transmitPins = Usart.Part.List("tx").Select(name => Pin.Named(chip, name)).ToArray();
        receivePins = Usart.Part.List("rx").Select(name => Pin.Named(chip, name)).ToArray();
    }

    // Where the firmware looks for what arrives.
    public Device Port => (Device)Usart ?? bitBanged.Port;

    public bool HasTransmitPin => Routed(transmitPins, true) != null;

    public void Reset()
    {
        transmitPin = null;
        Update();
    }

    public void Hear(bool isNowMarking)
    {
        isMarking = isNowMarking;
        if (isMarking)
        {
            chip.Startup.NoticeTraffic();
        }
        // The chip cannot be ahead of what it has yet to hear.
        chip.Processor.ForgetDoubt();
        Update();
    }

    public void Update()
    {
        var isDriverOn = enable?.Output == !isEnableLow;
        if (enable != null)
        {
            line.SetDriver(isDriverOn, chip.Processor.Doubt);
            CheckPlain(enable);
        }
        if (bitBanged != null)
        {
            line.SetDrive(DriveOf(bitBanged), chip.Processor.Doubt);
            bitBanged.Apply(isMarking != isInverted);
            CheckPlain(bitBanged);
            return;
        }
        var routed = Routed(transmitPins, true);
        transmitPin = routed ?? transmitPin;
        var drive = routed != null ? Usart.Transmitter.Drive : DriveOf(transmitPin);
        line.SetDrive(drive, routed != null ? Usart.Transmitter.Doubt : chip.Processor.Doubt);
        var wire = isMarking && (drive != Drive.Spacing || enable != null && !isDriverOn);
        if (Usart.IsHalfDuplex)
        {
            transmitPin?.Apply(wire);
            Usart.Receiver.Hear(routed == null || wire);
            return;
        }
        // A transceiver's receiver is off while its driver is on, and a pull-up keeps its output at marking.
        var heard = echoes ? wire : isMarking || isDriverOn;
        routed = Routed(receivePins, false);
        receivePin = routed ?? receivePin;
        receivePin?.Apply(heard);
        Usart.Receiver.Hear(routed == null || heard);
    }

    Pin Routed(Pin[] pins, bool isOutput)
    {
        for (var choice = 0; choice < pins.Length; choice++)
        {
            if (pins[choice]?.Port.Serves(pins[choice].Number, Usart, choice, isOutput) == true)
            {
                return pins[choice];
            }
        }
        return null;
    }

    Drive DriveOf(Pin pin) => pin?.Output switch
    {
        null => Drive.Released,
        var level => level != isInverted ? Drive.Marking : Drive.Spacing,
    };

    void CheckPlain(Pin pin)
    {
        if (pin.Port.IsAlternate(pin.Number))
        {
            var port = $"{pin.Port.Name} at 0x{pin.Port.Address:X8}";
            chip.Unsure($"the firmware gives pin {pin.Number} of {port} to a peripheral, which is not modelled");
        }
    }
}
