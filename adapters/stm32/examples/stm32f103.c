/* The STM32F103's clocks, pins and DMA. */
#include "chip.h"

#define RCC_CR REGISTER(0x40021000)
#define RCC_CFGR REGISTER(0x40021004)
#define RCC_AHBENR REGISTER(0x40021014)
#define RCC_APB2ENR REGISTER(0x40021018)
#define RCC_APB1ENR REGISTER(0x4002101C)
/* RCC_CR's PLLON in the bit-band region, where ST's own library sets it. */
#define RCC_PLLON REGISTER(0x42000000 + 0x21000 * 32 + 24 * 4)
#define FLASH_ACR REGISTER(0x40022000)
#define GPIOA_CRH REGISTER(0x40010804)

enum { HSEON = BIT(16), HSERDY = BIT(17), PLLRDY = BIT(25) };
enum { PLL_TIMES_9 = 7 << 18, PLL_FROM_HSE = BIT(16), APB1_HALF = 4 << 8, USE_PLL = 2, USES_PLL = 8 };

struct channel {
    volatile uint32_t CCR, CNDTR, CPAR, CMAR;
};
#define TX_CHANNEL ((struct channel *)0x40020044)
#define RX_CHANNEL ((struct channel *)0x40020058)
enum { EN = BIT(0), FROM_MEMORY = BIT(4), MINC = BIT(7) };

void chip_start(void)
{
    RCC_CR |= HSEON;
    while (!(RCC_CR & HSERDY)) {
    }
    /* Two wait states, and prefetch. */
    FLASH_ACR = 0x12;
    RCC_CFGR = PLL_TIMES_9 | PLL_FROM_HSE | APB1_HALF;
    RCC_PLLON = 1;
    while (!(RCC_CR & PLLRDY)) {
    }
    RCC_CFGR |= USE_PLL;
    while (!(RCC_CFGR & USES_PLL)) {
    }
    /* DMA1; AFIO, GPIOA and USART1; TIM2 and TIM3. */
    RCC_AHBENR |= BIT(0);
    RCC_APB2ENR = BIT(0) | BIT(2) | BIT(14);
    RCC_APB1ENR = BIT(0) | BIT(1);
    /* PA10 is an input with a pull-up, PA9 the USART's, and PA8 an output. */
    GPIOA_BSRR = BIT(RX_PIN);
    GPIOA_CRH = 0x444448A2;
}

static void start(struct channel *channel, const uint8_t *bytes, uint32_t count, uint32_t direction)
{
    channel->CCR = 0;
    channel->CPAR = (uint32_t)&USART1->DR;
    channel->CMAR = (uint32_t)bytes;
    channel->CNDTR = count;
    channel->CCR = direction | MINC | EN;
}

void dma_receive(uint8_t *bytes, uint32_t count)
{
    start(RX_CHANNEL, bytes, count, 0);
}

void dma_transmit(const uint8_t *bytes, uint32_t count)
{
    start(TX_CHANNEL, bytes, count, FROM_MEMORY);
}

uint32_t dma_left_to_receive(void)
{
    return RX_CHANNEL->CNDTR;
}
