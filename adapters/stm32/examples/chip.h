/* The registers that the examples use, by RM0008 for the STM32F103 and RM0090 for the STM32F407.
 *
 * Both have an 8 MHz crystal, USART1 on PA9 and PA10, and the driver's enable on PA8.
 */
#ifndef CHIP_H
#define CHIP_H

#include <stdbool.h>
#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define BIT(place) (UINT32_C(1) << (place))

struct usart {
    volatile uint32_t SR, DR, BRR, CR1, CR2, CR3;
};
enum { PE = BIT(0), FE = BIT(1), NE = BIT(2), ORE = BIT(3), IDLE = BIT(4), RXNE = BIT(5), TC = BIT(6), TXE = BIT(7) };
enum { SBK = BIT(0), RE = BIT(2), TE = BIT(3), IDLEIE = BIT(4), RXNEIE = BIT(5), TCIE = BIT(6), TXEIE = BIT(7) };
enum { PCE = BIT(10), NINE_BITS = BIT(12), UE = BIT(13), HDSEL = BIT(3), DMAR = BIT(6), DMAT = BIT(7) };
enum { FLAWS = PE | FE | NE | ORE };

struct timer {
    volatile uint32_t CR1, CR2, SMCR, DIER, SR, EGR, CCMR1, CCMR2, CCER, CNT, PSC, ARR, RCR, CCR1;
};
enum { CEN = BIT(0), URS = BIT(2), OPM = BIT(3), UPDATE = BIT(0) };

#define TIM2 ((struct timer *)0x40000000)
#define TIM3 ((struct timer *)0x40000400)

#if defined(STM32F103)
#define USART1 ((struct usart *)0x40013800)
#define GPIOA_IDR REGISTER(0x40010808)
#define GPIOA_BSRR REGISTER(0x40010810)
#define EXTI 0x40010400
enum { CORE_HZ = 72000000, APB2_HZ = 72000000, TIMER_HZ = 72000000 };
#elif defined(STM32F407)
#define USART1 ((struct usart *)0x40011000)
#define GPIOA_IDR REGISTER(0x40020010)
#define GPIOA_BSRR REGISTER(0x40020018)
#define EXTI 0x40013C00
enum { CORE_HZ = 168000000, APB2_HZ = 84000000, TIMER_HZ = 84000000 };
#else
#error "define STM32F103 or STM32F407"
#endif

#define EXTI_IMR REGISTER(EXTI + 0x00)
#define EXTI_RTSR REGISTER(EXTI + 0x08)
#define EXTI_FTSR REGISTER(EXTI + 0x0C)
#define EXTI_PR REGISTER(EXTI + 0x14)

enum { ENABLE_PIN = 8, RX_PIN = 10 };
enum { TIM2_IRQ = 28, TIM3_IRQ = 29, USART1_IRQ = 37, EXTI15_10_IRQ = 40 };

/* Starts the PLL, and sets up the pins and the clocks of all that the examples use. */
void chip_start(void);

/* USART1's DMA, a byte at a time. Each call stops what went before. */
void dma_receive(uint8_t *bytes, uint32_t count);
void dma_transmit(const uint8_t *bytes, uint32_t count);
uint32_t dma_left_to_receive(void);

/* An example defines those that it needs. All have one priority, so none interrupts another. */
void alarm_handler(void);
void usart_handler(void);
void pin_handler(void);

static inline void enable_interrupt(unsigned number)
{
    REGISTER(0xE000E100 + number / 32 * 4) = BIT(number % 32);
}

static inline void set_driver(bool is_on)
{
    GPIOA_BSRR = BIT(is_on ? ENABLE_PIN : ENABLE_PIN + 16);
}

static inline void sleep(void)
{
    __asm__ volatile("wfi" ::: "memory");
}

#endif
