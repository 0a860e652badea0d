//! What `init --firmware` writes for each way into lock-step.

use serde_json::json;

use super::adapters;

const HEADER: (&str, &str) = ("wirecheck.h", include_str!("../../../adapters/c/wirecheck.h"));
const SERIAL: &[(&str, &str)] = &[
    HEADER,
    ("firmware.c", include_str!("../starter/firmware.c")),
    ("rig.yaml", include_str!("../starter/firmware-rig.yaml")),
];
const NETWORK: &[(&str, &str)] = &[
    HEADER,
    ("firmware.c", include_str!("../../../adapters/c/network-stub.c")),
    ("rig.yaml", include_str!("../starter/network-rig.yaml")),
];
const POSIX: &[(&str, &str)] = &[
    ("server.c", include_str!("../../../adapters/posix/examples/modbus-server.c")),
    ("device.yaml", include_str!("../../../adapters/posix/examples/device.yaml")),
    ("rig.yaml", include_str!("../starter/posix-rig.yaml")),
];
const STM32_RIG: &str = include_str!("../starter/stm32-rig.yaml");

#[derive(Clone, Copy, clap::ValueEnum, strum::Display)]
#[strum(serialize_all = "lowercase")]
enum Chip {
    Stm32f103,
    Stm32f103xe,
    Stm32f407,
}

#[derive(clap::Args)]
#[group(requires = "firmware", multiple = true)]
pub struct Way {
    /// With --firmware: for a stack on TCP or UDP
    #[arg(long, conflicts_with_all = ["posix", "chip"])]
    network: bool,
    /// With --firmware: for an unchanged single-threaded program on Linux
    #[arg(long, conflicts_with = "chip")]
    posix: bool,
    /// With --firmware: for an unchanged image of this chip, on Renode
    #[arg(long, ignore_case = true)]
    chip: Option<Chip>,
    /// The chip's crystal
    #[arg(long, value_name = "HZ", requires = "chip", default_value_t = 8_000_000)]
    crystal: u32,
    /// The number of the USART that is on the line
    #[arg(long, value_name = "N", requires = "chip", default_value_t = 1)]
    usart: u8,
    /// The pin that turns the line driver on, like PA8
    #[arg(long, value_name = "PIN", requires = "chip")]
    enable: Option<String>,
    /// The .elf, .hex or .bin file, as the rig's folder sees it
    #[arg(long, value_name = "FILE", requires = "chip", default_value = "firmware.elf")]
    image: String,
}

pub struct Starter {
    /// Each path with its text.
    pub files: Vec<(String, String)>,
    /// What builds and runs it.
    pub command: &'static str,
}

fn in_folder(folder: &str, files: &[(&str, &str)]) -> Vec<(String, String)> {
    files.iter().map(|(path, text)| (format!("{folder}{path}"), (*text).to_owned())).collect()
}

impl Way {
    fn stm32_rig(&self, chip: Chip) -> (String, String) {
        let python = if cfg!(windows) { "python" } else { "python3" };
        let mut command = vec![python.to_owned(), "wirecheck-stm32/run.py".to_owned()];
        let options = [
            ("--chip", Some(chip.to_string())),
            ("--crystal", Some(self.crystal.to_string())),
            ("--usart", Some(self.usart.to_string())),
            ("--enable", self.enable.clone()),
        ];
        command.extend(options.into_iter().filter_map(|(name, value)| Some([name.to_owned(), value?])).flatten());
        command.push(self.image.clone());
        // A string of JSON is one of YAML too, whatever a file's name holds.
        let words: Vec<String> = command.iter().map(|word| json!(word).to_string()).collect();
        ("rig.yaml".to_owned(), STM32_RIG.replace("COMMAND", &words.join(", ")))
    }

    pub fn starter(&self) -> Starter {
        match self.chip {
            Some(chip) => Starter {
                files: [vec![self.stm32_rig(chip)], in_folder("wirecheck-stm32/", adapters::STM32)].concat(),
                command: "wirecheck run modbus-rtu/slave --rig rig.yaml --allow-writes",
            },
            None if self.posix => Starter {
                files: [in_folder("", POSIX), in_folder("wirecheck-posix/", adapters::POSIX)].concat(),
                command: "make -C wirecheck-posix && cc -o server server.c && \
                    wirecheck run modbus-tcp/slave --rig rig.yaml --device device.yaml --allow-writes",
            },
            None if self.network => Starter {
                files: in_folder("", NETWORK),
                command: "cc -o firmware firmware.c && wirecheck run modbus-tcp/slave --rig rig.yaml --allow-writes",
            },
            None => Starter {
                files: in_folder("", SERIAL),
                command: "cc -o firmware firmware.c && wirecheck run modbus-rtu/slave --rig rig.yaml --allow-writes",
            },
        }
    }
}
