//! What `init --firmware` writes for an adapter that has many sources.

use std::path::Path;

use rstest::rstest;

use crate::support::{Lab, project};

fn sources(folder: &Path, kinds: &[&str]) -> Vec<String> {
    let is_source = |name: &String| kinds.iter().any(|kind| name.ends_with(kind));
    let names = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = names.filter(is_source).collect();
    names.sort();
    names
}

#[rstest]
#[case(&["--posix"], "posix", "", &[".c", ".h", "Makefile"])]
#[case(&["--chip", "stm32f103"], "stm32", "", &[".py"])]
#[case(&["--chip", "stm32f103"], "stm32", "boards", &[""])]
#[case(&["--chip", "STM32F407"], "stm32", "peripherals", &[".cs"])]
fn it_writes_every_source(#[case] way: &[&str], #[case] adapter: &str, #[case] part: &str, #[case] kinds: &[&str]) {
    let lab = Lab::new();
    assert_eq!(lab.run(&[&["init", "--firmware"], way].concat()).code, 0);
    let own = sources(Path::new(&project(&format!("adapters/{adapter}/{part}"))), kinds);
    assert_eq!(sources(&lab.path(&format!("wirecheck-{adapter}/{part}")), kinds), own);
    assert_eq!(lab.run(&["check", "rig.yaml"]).code, 0);
}

#[test]
fn the_rig_of_a_chip_has_what_the_user_named() {
    let lab = Lab::new();
    let named = ["--chip", "stm32f407", "--crystal", "25000000", "--usart", "3", "--enable", "PD4"];
    lab.run(&[&["init", "--firmware", "--image", "my: v2.hex"], &named[..]].concat());
    let words: Vec<String> = named.iter().chain(&["my: v2.hex"]).map(|word| format!("\"{word}\"")).collect();
    assert!(lab.read("rig.yaml").contains(&words.join(", ")), "{}", lab.read("rig.yaml"));
    assert_eq!(lab.run(&["init", "other", "--posix"]).code, 2);
}
