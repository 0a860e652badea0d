//! The sources of the adapters that `init --firmware` writes out.

/// Each file by its path in the adapter's folder, with its text.
macro_rules! sources {
    ($folder:literal: $($file:literal)*) => {
        &[$(($file, include_str!(concat!("../../../adapters/", $folder, "/", $file)))),*]
    };
}

pub const POSIX: &[(&str, &str)] = sources! { "posix":
    "Makefile" "actions.c" "actions.h" "address.c" "address.h" "clocks.c" "clocks.h" "descriptors.c" "descriptors.h"
    "epoll.c" "epoll.h" "kernel.c" "kernel.h" "links.c" "links.h" "names.c" "options.c" "poll.c" "process.c" "process.h"
    "protocol.c" "protocol.h" "queue.c" "queue.h" "refusals.c" "signals.c" "signals.h" "sockets.c" "sockets.h"
    "timers.c" "timers.h" "transfer.c" "trap.c" "trap.h" "wait.c" "wait.h"
};

pub const STM32: &[(&str, &str)] = sources! { "stm32":
    "board.py" "boards/stm32f103.board" "boards/stm32f103xe.board" "boards/stm32f407.board" "errors.py" "image.py"
    "peripherals/Bus.cs" "peripherals/Chip.cs" "peripherals/Device.cs" "peripherals/Dma.cs" "peripherals/DmaF1.cs"
    "peripherals/DmaF4.cs" "peripherals/Entry.cs" "peripherals/Exti.cs" "peripherals/FlashController.cs"
    "peripherals/GeneralTimer.cs" "peripherals/Gpio.cs" "peripherals/Host.cs" "peripherals/IdleLoop.cs"
    "peripherals/Line.cs" "peripherals/LinkCheck.cs" "peripherals/Memory.cs" "peripherals/PlainDevices.cs"
    "peripherals/Processor.cs" "peripherals/Rcc.cs" "peripherals/Scheduler.cs" "peripherals/Session.cs"
    "peripherals/Setup.cs" "peripherals/StartupWatch.cs" "peripherals/SystemControl.cs" "peripherals/Usart.cs"
    "peripherals/UsartReceiver.cs" "peripherals/UsartTransmitter.cs" "peripherals/Watchdogs.cs" "peripherals/Wiring.cs"
    "renode.py" "run.py"
};
