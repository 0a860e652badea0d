/* Tries an STM32's peripherals, one for each letter that it receives at 10000 baud 8E1, where a bit takes 100 µs.
 *
 * It polls, and uses the examples' start-up. Times go out as two bytes of tens of microseconds.
 */
#include "chip.h"

#if defined(STM32F103)
#define RCC_APB1ENR REGISTER(0x4002101C)
#define RCC_AHBENR REGISTER(0x40021014)
#define RCC_CSR REGISTER(0x40021024)
#define FLASH 0x40022000
#define ADC_SR REGISTER(0x40012400)
#define DMA_STATUS REGISTER(0x40020000)
#define DMA_CLEAR REGISTER(0x40020004)
#define DMA_RX_CONTROL REGISTER(0x40020058)
#define BACKUP REGISTER(0x40006C04)
enum { BACKUP_ON_APB1 = BIT(27), BACKUP_ON_AHB = 0 };
enum { CRC_CLOCK = BIT(6), DMA_HALF = BIT(18), DMA_COMPLETE = BIT(17), DMA_CIRCULAR = BIT(5) };
enum { FLASH_LOCK = BIT(7), FLASH_BUSY = BIT(0), FLASH_HALF_WORDS = 0 };
#else
#define RCC_APB1ENR REGISTER(0x40023840)
#define RCC_AHBENR REGISTER(0x40023830)
#define RCC_CSR REGISTER(0x40023874)
#define FLASH 0x40023C00
#define ADC_SR REGISTER(0x40012000)
#define DMA_STATUS REGISTER(0x40026404)
#define DMA_CLEAR REGISTER(0x4002640C)
#define DMA_RX_CONTROL REGISTER(0x40026488)
#define BACKUP REGISTER(0x40024000)
enum { BACKUP_ON_APB1 = 0, BACKUP_ON_AHB = BIT(18) };
enum { CRC_CLOCK = BIT(12), DMA_HALF = BIT(10), DMA_COMPLETE = BIT(11), DMA_CIRCULAR = BIT(8) };
enum { FLASH_LOCK = BIT(31), FLASH_BUSY = BIT(16), FLASH_HALF_WORDS = BIT(8) };
#endif

#define FLASH_KEYR REGISTER(FLASH + 0x04)
#define FLASH_SR REGISTER(FLASH + 0x0C)
#define FLASH_CR REGISTER(FLASH + 0x10)
#define FLASH_AR REGISTER(FLASH + 0x14)
/* The F407's sector 3. */
#define SETTING (*(volatile uint16_t *)0x0800C000)
#define SYSTICK_CTRL REGISTER(0xE000E010)
#define SYSTICK_LOAD REGISTER(0xE000E014)
#define SYSTICK_VAL REGISTER(0xE000E018)
#define NVIC_SET_PENDING REGISTER(0xE000E200)
#define NVIC_CLEAR_PENDING REGISTER(0xE000E280)
#define PWR_CR REGISTER(0x40007000)
#define IWDG_KR REGISTER(0x40003000)
#define IWDG_PR REGISTER(0x40003004)
#define IWDG_RLR REGISTER(0x40003008)
#define WWDG_CR REGISTER(0x40002C00)
#define CRC_DR REGISTER(0x40023000)
#define RTC_CONTROL REGISTER(0x40002804)

enum { WWDG_CLOCK = BIT(11), PWR_CLOCK = BIT(28), BACKUP_WRITABLE = BIT(8) };
enum { COMPARE = BIT(1), DOWN = BIT(4), PRELOAD = BIT(7) };

static uint32_t status;

static uint32_t await(volatile uint32_t *flags, uint32_t wanted)
{
    uint32_t found;
    while (!((found = *flags) & wanted)) {
        IWDG_KR = 0xAAAA;
    }
    return found;
}

static uint8_t get(void)
{
    status = await(&USART1->SR, RXNE);
    return (uint8_t)USART1->DR;
}

static void put(uint32_t byte)
{
    await(&USART1->SR, TXE);
    USART1->DR = byte & 0xFF;
}

static void put_word(uint32_t word)
{
    put(word >> 8);
    put(word);
}

static void start_stopwatch(void)
{
    TIM2->EGR = UPDATE;
}

static uint32_t stopwatch(void)
{
    return (TIM2->CNT + 5) / 10;
}

static void start_timer(uint32_t microseconds, uint32_t mode)
{
    TIM3->CR1 = 0;
    TIM3->PSC = TIMER_HZ / 1000000 - 1;
    TIM3->ARR = microseconds - 1;
    TIM3->CR1 = mode;
    TIM3->EGR = UPDATE;
    TIM3->SR = 0;
    TIM3->CR1 = mode | CEN;
    start_stopwatch();
}

static uint32_t await_timer(uint32_t flag)
{
    await(&TIM3->SR, flag);
    TIM3->SR = ~flag;
    return stopwatch();
}

static void pause(uint32_t microseconds)
{
    start_timer(microseconds, OPM);
    await_timer(UPDATE);
}

static void look_away(void)
{
    pause(10000);
    uint32_t before = USART1->SR;
    uint32_t kept = USART1->DR;
    uint32_t after = USART1->SR;
    put(before);
    put(kept);
    put(after);
}

static void time_transmission(void)
{
    put('1');
    await(&USART1->SR, TXE);
    start_stopwatch();
    put('2');
    await(&USART1->SR, TXE);
    uint32_t empty = stopwatch();
    await(&USART1->SR, TC);
    uint32_t complete = stopwatch();
    put_word(empty);
    put_word(complete);
}

static void time_idle_line(void)
{
    uint32_t count = 0;
    for (start_stopwatch(); !(await(&USART1->SR, IDLE | RXNE) & IDLE); start_stopwatch()) {
        get();
        count++;
    }
    uint32_t idle = stopwatch();
    put(count);
    put_word(idle);
}

static void hear_itself(void)
{
    USART1->CR3 = HDSEL;
    pause(1000);
    put('a');
    uint8_t heard = get();
    await(&USART1->SR, TC);
    USART1->CR3 = 0;
    put(heard + 1u);
}

/* 90,000 ticks of the core's clock, or of an eighth of it. */
static void time_systick(uint32_t source)
{
    SYSTICK_LOAD = 9000 - 1;
    SYSTICK_VAL = 0;
    SYSTICK_CTRL = source | 1;
    start_stopwatch();
    for (int round = 0; round < 10; round++) {
        await(&SYSTICK_CTRL, BIT(16));
    }
    SYSTICK_CTRL = 0;
    put_word(stopwatch());
}

/* A compare match, and two updates, between which a new prescaler and a preloaded period take effect. */
static void time_timer(uint32_t direction)
{
    TIM3->CCR1 = 300;
    start_timer(1000, PRELOAD | direction);
    TIM3->PSC = 2 * TIMER_HZ / 1000000 - 1;
    TIM3->ARR = 2000 - 1;
    uint32_t match = await_timer(COMPARE);
    uint32_t first = await_timer(UPDATE);
    uint32_t second = await_timer(UPDATE);
    put_word(match);
    put_word(first);
    put_word(second);
}

static void receive_in_a_circle(void)
{
    static volatile uint8_t ring[4];
    dma_receive((uint8_t *)ring, sizeof ring);
    uint32_t control = DMA_RX_CONTROL;
    DMA_RX_CONTROL = control & ~1u;
    DMA_CLEAR = DMA_HALF | DMA_COMPLETE;
    DMA_RX_CONTROL = control | DMA_CIRCULAR;
    USART1->CR3 = DMAR;
    await(&DMA_STATUS, DMA_HALF);
    uint32_t at_half = dma_left_to_receive();
    await(&DMA_STATUS, DMA_COMPLETE);
    pause(5000);
    USART1->CR3 = 0;
    put(at_half);
    put(dma_left_to_receive());
    for (unsigned index = 0; index < sizeof ring; index++) {
        put(ring[index]);
    }
}

static void unlock_flash(void)
{
    FLASH_KEYR = 0x45670123;
    FLASH_KEYR = 0xCDEF89AB;
}

static void finish_flash(void)
{
    while (FLASH_SR & FLASH_BUSY) {
    }
    FLASH_CR = FLASH_LOCK;
    put_word(SETTING);
}

static void erase(void)
{
    unlock_flash();
#if defined(STM32F103)
    FLASH_CR = BIT(1);
    FLASH_AR = (uint32_t)&SETTING;
    FLASH_CR |= BIT(6);
#else
    FLASH_CR = BIT(1) | 3 << 3 | BIT(9);
    FLASH_CR |= BIT(16);
#endif
    finish_flash();
}

static void program(bool unlocks)
{
    uint8_t value = get();
    if (unlocks) {
        unlock_flash();
    }
    FLASH_CR = FLASH_HALF_WORDS | 1;
    SETTING = value;
    finish_flash();
}

/* 100 ticks of the LSI's 32nd part. */
static void start_watchdog(void)
{
    IWDG_KR = 0x5555;
    IWDG_PR = 3;
    IWDG_RLR = 100 - 1;
    IWDG_KR = 0xAAAA;
    IWDG_KR = 0xCCCC;
}

static void sleep_with_interrupt_pending(void)
{
    __asm__ volatile("cpsid i");
    enable_interrupt(TIM3_IRQ);
    NVIC_SET_PENDING = BIT(TIM3_IRQ);
    sleep();
    NVIC_CLEAR_PENDING = BIT(TIM3_IRQ);
    __asm__ volatile("cpsie i");
    put('z');
}

/* It gives up after a while. */
static uint32_t convert(void)
{
    for (int tries = 0; tries < 1000 && !(ADC_SR & 2); tries++) {
    }
    return ADC_SR;
}

__attribute__((noinline)) static void hang(void)
{
    for (;;) {
    }
}

static void obey(uint8_t letter)
{
    switch (letter) {
    case 'w': look_away(); break;
    case 't': time_transmission(); break;
    case 'i': time_idle_line(); break;
    case 'h': hear_itself(); break;
    case 'b': USART1->CR1 |= SBK; break;
    case 's': time_systick(BIT(2)); break;
    case 'S': time_systick(0); break;
    case 'u': time_timer(0); break;
    case 'd': time_timer(DOWN); break;
    case 'o': receive_in_a_circle(); break;
    case 'E': erase(); break;
    case 'P': program(true); break;
    case 'L': program(false); break;
    case 'G': put_word(SETTING); break;
    case 'D': start_watchdog(); break;
    case 'H': hang(); break;
    case 'W': WWDG_CR = 0xFF; break;
    case 'R': REGISTER(0xE000ED0C) = 0x05FA0004; break;
    case 'J': ((void (*)(void))0x60000001)(); break;
    case 'c': CRC_DR = 0x12345678; put_word(CRC_DR >> 16); put_word(CRC_DR); break;
    case 'r': put(RTC_CONTROL); break;
    case 'a': put(convert()); break;
    case 'z': sleep_with_interrupt_pending(); break;
    case 'q': put('a'); put(get() + 1u); hang(); break;
    case 'B': BACKUP = 0x42; break;
    case 'K': put(BACKUP); break;
    case 'p': put(GPIOA_IDR & 3); break;
    default: put(letter); put(status & FLAWS); break;
    }
}

__attribute__((noinline)) void wait_for_adc(void)
{
    while (!(ADC_SR & 2)) {
    }
}

__attribute__((noinline)) void give_up(void)
{
    __asm__ volatile("cpsid i");
    for (;;) {
    }
}

int main(void)
{
    chip_start();
    RCC_APB1ENR |= WWDG_CLOCK | PWR_CLOCK | BACKUP_ON_APB1;
    RCC_AHBENR |= CRC_CLOCK | BACKUP_ON_AHB;
    PWR_CR |= BACKUP_WRITABLE;
    TIM2->PSC = TIMER_HZ / 1000000 - 1;
    TIM2->CR1 = CEN;
    USART1->BRR = APB2_HZ / 10000;
    USART1->CR1 = UE | NINE_BITS | PCE | TE | RE;
#ifdef FIRST
    FIRST();
#endif
    /* After any reset but that of power, it tells the flags. */
    if (RCC_CSR >> 28) {
        put(RCC_CSR >> 24);
    }
    RCC_CSR |= BIT(24);
    for (;;) {
        obey(get());
    }
}
