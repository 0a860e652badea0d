"""The STM32 adapter's peripherals, held to RM0008 and RM0090, and what it says when it cannot be trusted."""

import pytest
from stm32s import CRYSTAL, PATIENCE, build_peer, write_rig

pytestmark = pytest.mark.heavy

LINE = "baud=10000&frame=8E1"
CORE_MHZ = {"stm32f103": 72, "stm32f407": 168}
APB1_MHZ = {"stm32f103": 36, "stm32f407": 42}
LSI_KHZ = {"stm32f103": 40, "stm32f407": 32}
ECHO = "send: {text: e}, expect: {hex: 65 00}"


def run_cases(wirecheck, folder, cases, *options, line=LINE):
    listed = "".join(f"\n  - {{id: {name}, steps: [wait: 5ms, {steps}]}}" for name, steps in cases.items())
    (folder / "s.yaml").write_text(f"format: 1\nsuite: s\ncases:{listed}")
    return wirecheck("run", "s.yaml", "--rig", write_rig(folder, line, *options), timeout=PATIENCE)


def times(*microseconds):
    return " ".join(f"{round(time / 10):04X}" for time in microseconds)


def answers(text, answer):
    return f"send: {{text: '{text}'}}, expect: {{hex: '{answer}'}}"


def resets(text, flags, milliseconds):
    """The probe tells RCC_CSR's flags once it has started and sent its idle frame, which takes 1.1 ms."""
    limits = f"{{min: {milliseconds:.3f}ms, max: {milliseconds + 2:.3f}ms}}"
    return f"send: {{text: {text}}}, expect: {{hex: '{flags:02X}', after: {limits}}}"


def usart_cases():
    return {
        "sound": ECHO,
        "parity-error": "send: {text: e, damage: {parity: 0}}, expect: {hex: 65 01}",
        "framing-error": "send: {text: e, damage: {framing: 0}}, expect: {hex: 65 02}",
        "break-is-a-zero": "break: 5ms, expect: {hex: 00 02}",
        # SR, DR, and SR again. The first character is kept, and reading both clears ORE and IDLE.
        "one-waits": answers("w1", "F0 31 C0"),
        "overrun": answers("w12", "F8 31 C0"),
        # From the start of the first character, TXE comes after one and TC after two.
        "txe-and-tc": answers("t", "31 32" + times(1100, 2200)),
        # A whole frame of ones, after the half of a stop bit that is left at RXNE.
        "idle": answers("i12", "02" + times(1150)),
        "gap-is-not-idle": "send: {text: i12, pause: {at: 2, min: 1ms, max: 1.09ms}}, expect: {hex: '02"
        + times(1150)
        + "'}",
        "half-duplex": answers("h", "61 62"),
        "sends-break": "send: {text: b}, expect: {event: any}",
        "dma-circle": answers("o12345", "02 03 35 32 33 34"),
    }


def clock_cases(chip):
    return {
        "systick": answers("s", times(90_000 / CORE_MHZ[chip])),
        "systick-by-8": answers("S", times(8 * 90_000 / CORE_MHZ[chip])),
        "counts-up": answers("u", times(300, 1000, 5000)),
        "counts-down": answers("d", times(699, 1000, 5000)),
        "masked-interrupt-wakes": "send: {text: z}, expect: {text: z, after: {max: 0.1ms}}",
        "software-reset": f"send: {{text: B}}, wait: 1ms, {resets('R', 0x14, 0)}",
        "backup-outlasts-reset": answers("K", "42"),
        "fed-watchdog": f"send: {{text: D}}, wait: 500ms, {ECHO}",
        "watchdog": resets("H", 0x24, 100 * 32 / LSI_KHZ[chip]),
        # From 7FH to 3FH, a step for each 4096 ticks of APB1.
        "window-watchdog": resets("W", 0x44, 64 * 4096 / APB1_MHZ[chip] / 1000),
    }


def memory_cases(chip):
    return {
        "crc": answers("c", "DF8A8A2B"),
        "input-pins": answers("p", "02"),
        "locked-flash": answers("L5", "FFFF"),
        "programs": answers("P5", "0035"),
        # The F1 refuses a half-word that is not erased, and the F4 clears more bits.
        "programs-again": answers("P3", "0035" if chip == "stm32f103" else "0031"),
        "erases": answers("E", "FFFF"),
        "flash-outlasts-power": f"{answers('P7', '0037')}, action: power-cycle, wait: 20ms, {answers('G', '0037')}",
        "wild-jump": f"send: {{text: D}}, wait: 1ms, {resets('J', 0x24, 100 * 32 / LSI_KHZ[chip])}, {ECHO}",
    }


def run_probe(wirecheck, folder, chip, cases, *options):
    image = build_peer(folder, "stm32_probe", chip)
    return run_cases(wirecheck, folder, cases, "--chip", chip, *CRYSTAL, "--input", "PA1=1", *options, image)


@pytest.mark.parametrize("chip", CORE_MHZ)
def test_the_peripherals_behave_as_the_reference_manual_says(wirecheck, tmp_path, chip):
    cases = usart_cases() | clock_cases(chip) | memory_cases(chip)
    ran = run_probe(wirecheck, tmp_path, chip, cases)
    assert (ran.code, ran.ids("pass")) == (0, set(cases))
    traffic = {case["id"]: case["traffic"] for case in ran.report["cases"]}
    # With nine bits to a word, a break is eleven low bits.
    sent_break = traffic["sends-break"][1]
    assert sent_break["end_us"][0] - sent_break["start_us"][0] == pytest.approx(1100, abs=0.01)
    # By the data sheets, erasing takes 20 to 40 ms, and typically 250 ms for 16 KiB.
    asked, erased = traffic["erases"]
    assert erased["start_us"][0] - asked["end_us"][0] == pytest.approx(30e3 if chip == "stm32f103" else 250e3, abs=100)
    assert "a watchdog has reset the chip, in hang" in str(ran.report)
    assert "the firmware has jumped to 0x60000000" in str(ran.report)


def test_skipping_a_loop_that_only_waits_changes_no_instant(wirecheck, tmp_path):
    cases = usart_cases() | clock_cases("stm32f103")
    cases["fed-watchdog"] = cases["fed-watchdog"].replace("500ms", "100ms")
    skipping = run_probe(wirecheck, tmp_path, "stm32f103", cases)
    assert skipping.ids("pass") == set(cases)
    assert run_probe(wirecheck, tmp_path, "stm32f103", cases, "--no-skip").report["cases"] == skipping.report["cases"]


def test_a_pin_can_be_the_line(wirecheck, tmp_path):
    image = build_peer(tmp_path, "stm32_pin", "stm32f103")
    options = ["--chip", "stm32f103xe", "--pin", "PA0", "--inverted", "--enable", "PA1", "--enable-low", image]
    steps = "send: {text: e}, expect: {text: U, after: {min: 1ms, max: 3ms}}, wait: 30ms"
    ran = run_cases(wirecheck, tmp_path, {"answers": steps}, *options, line="baud=10000&frame=8N1")
    assert (ran.code, ran.verdicts["answers"]) == (0, "pass")
    asked, answered = ran.report["cases"][0]["traffic"]
    assert sum(answered["start_us"]) / 2 - asked["start_us"][0] == pytest.approx(3000, abs=10)
    assert "the core runs at 8 MHz from the internal 8 MHz oscillator" in ran.stdout


def test_a_receiver_that_stays_on_hears_its_own_answer(wirecheck, tmp_path):
    ran = run_probe(wirecheck, tmp_path, "stm32f103", {"hears": answers("q", "61 62")}, "--echo")
    assert ran.verdicts == {"hears": "pass"}


TIMED = "send: {text: e}, expect: {hex: 65 00, after: {max: 5ms}}"


@pytest.mark.parametrize(("letter", "named"), [("r", "uses RTC at 0x40002804"), ("a", "waits for ADC1 at 0x40012400")])
def test_a_timer_without_a_model_or_a_wait_for_one_makes_times_inconclusive(wirecheck, tmp_path, letter, named):
    cases = {"before": TIMED, "touches-it": answers(letter, "00"), "after": TIMED}
    ran = run_probe(wirecheck, tmp_path, "stm32f103", cases)
    assert ran.verdicts == {"before": "pass", "touches-it": "pass", "after": "inconclusive"}
    assert named in ran.report["cases"][2]["reason"]


def test_a_clock_that_is_a_little_wrong_is_not_called_exact(wirecheck, tmp_path):
    image = build_peer(tmp_path, "stm32_probe", "stm32f103")
    ran = run_cases(wirecheck, tmp_path, {"timed": TIMED}, "--chip", "stm32f103", "--crystal", "7800000", image)
    assert ran.verdicts == {"timed": "inconclusive"}
    assert "USART1 runs at 9750 baud 8E1, which does not fit the link's 10000 baud 8E1" in ran.stdout


@pytest.mark.parametrize(
    ("first", "options", "line", "said"),
    [
        ("", ["--crystal", "12000000"], LINE, ["USART1 runs at 15000 baud 8E1, which does not fit", "108 MHz"]),
        ("", CRYSTAL, "baud=10000&frame=8N1", ["10000 baud 8E1, which does not fit the link's 10000 baud 8N1"]),
        ("", [], LINE, ["hangs while starting, in chip_start", "--crystal"]),
        ("", [*CRYSTAL, "--usart", "2"], LINE, ["has not switched on USART2's receiver"]),
        ("wait_for_adc", CRYSTAL, LINE, ["hangs while starting, in wait_for_adc", "ADC1 at 0x40012400"]),
        ("give_up", CRYSTAL, LINE, ["hangs while starting, in give_up", "interrupts off"]),
    ],
)
def test_firmware_that_cannot_answer_here_gets_no_verdict(wirecheck, tmp_path, first, options, line, said):
    image = build_peer(tmp_path, "stm32_probe", "stm32f103", *([f"-DFIRST={first}"] if first else []))
    ran = run_cases(wirecheck, tmp_path, {"echo": ECHO}, "--chip", "stm32f103", *options, image, line=line)
    assert (ran.code, ran.verdicts) == (3, {"echo": "error"})
    assert [words for words in said if words not in ran.report["cases"][0]["reason"]] == []


def test_a_stub_and_a_board_of_ones_own_get_it_past_a_wait(wirecheck, tmp_path):
    image = build_peer(tmp_path, "stm32_probe", "stm32f103", "-DFIRST=wait_for_adc")
    (tmp_path / "own.board").write_text("include stm32f103\nRTC storage at=0x40002800\n  ones=4:0x20  # RTOFF\n")
    cases = {"rtc": answers("r", "20"), "timed": TIMED}
    ran = run_cases(wirecheck, tmp_path, cases, "--board", "own.board", *CRYSTAL, "--stub", "0x40012400=2", image)
    assert (ran.code, ran.ids("pass")) == (0, set(cases))
    assert "a stub stands for ADC1 at 0x40012400" in ran.stdout
