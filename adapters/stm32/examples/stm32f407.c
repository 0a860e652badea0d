/* The STM32F407's clocks, pins and DMA. */
#include "chip.h"

#define RCC_CR REGISTER(0x40023800)
#define RCC_PLLCFGR REGISTER(0x40023804)
#define RCC_CFGR REGISTER(0x40023808)
#define RCC_AHB1ENR REGISTER(0x40023830)
#define RCC_APB1ENR REGISTER(0x40023840)
#define RCC_APB2ENR REGISTER(0x40023844)
#define FLASH_ACR REGISTER(0x40023C00)
#define GPIOA_MODER REGISTER(0x40020000)
#define GPIOA_PUPDR REGISTER(0x4002000C)
#define GPIOA_AFRH REGISTER(0x40020024)
#define DMA2_HIFCR REGISTER(0x4002640C)

enum { HSEON = BIT(16), HSERDY = BIT(17), PLLON = BIT(24), PLLRDY = BIT(25) };
/* 8 MHz / 8 * 336 / 2, and / 7 for USB. */
enum { PLL_168_MHZ = 8 | 336 << 6 | BIT(22) | 7 << 24 };
enum { APB1_QUARTER = 5 << 10, APB2_HALF = 4 << 13, USE_PLL = 2, USES_PLL = 8 };

struct stream {
    volatile uint32_t CR, NDTR, PAR, M0AR;
};
#define RX_STREAM ((struct stream *)0x40026488)
#define TX_STREAM ((struct stream *)0x400264B8)
enum { EN = BIT(0), FROM_MEMORY = BIT(6), MINC = BIT(10), CHANNEL_4 = 4 << 25 };
enum { RX_FLAGS = 0x3D << 6, TX_FLAGS = 0x3D << 22 };

void chip_start(void)
{
    RCC_CR |= HSEON;
    while (!(RCC_CR & HSERDY)) {
    }
    /* Five wait states, prefetch and both caches. */
    FLASH_ACR = 0x705;
    RCC_PLLCFGR = PLL_168_MHZ;
    RCC_CR |= PLLON;
    while (!(RCC_CR & PLLRDY)) {
    }
    RCC_CFGR = APB1_QUARTER | APB2_HALF | USE_PLL;
    while (!(RCC_CFGR & USES_PLL)) {
    }
    /* GPIOA and DMA2; USART1 and SYSCFG; TIM2 and TIM3. */
    RCC_AHB1ENR |= BIT(0) | BIT(22);
    RCC_APB2ENR = BIT(4) | BIT(14);
    RCC_APB1ENR = BIT(0) | BIT(1);
    /* PA10, with a pull-up, and PA9 are the USART's. PA8 is an output. */
    GPIOA_AFRH = 0x770;
    GPIOA_PUPDR |= 1 << 20;
    GPIOA_MODER |= 2 << 20 | 2 << 18 | 1 << 16;
}

static void start(struct stream *stream, uint32_t flags, const uint8_t *bytes, uint32_t count, uint32_t direction)
{
    stream->CR &= ~EN;
    while (stream->CR & EN) {
    }
    DMA2_HIFCR = flags;
    stream->PAR = (uint32_t)&USART1->DR;
    stream->M0AR = (uint32_t)bytes;
    stream->NDTR = count;
    stream->CR = CHANNEL_4 | direction | MINC | EN;
}

void dma_receive(uint8_t *bytes, uint32_t count)
{
    start(RX_STREAM, RX_FLAGS, bytes, count, 0);
}

void dma_transmit(const uint8_t *bytes, uint32_t count)
{
    start(TX_STREAM, TX_FLAGS, bytes, count, FROM_MEMORY);
}

uint32_t dma_left_to_receive(void)
{
    return RX_STREAM->NDTR;
}
