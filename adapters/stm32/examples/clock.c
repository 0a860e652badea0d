#include "clock.h"

#include "chip.h"

static uint32_t overflows;

static void count_microseconds(struct timer *timer, uint32_t mode)
{
    timer->PSC = TIMER_HZ / 1000000 - 1;
    timer->ARR = 0xFFFF;
    timer->CR1 = URS;
    timer->EGR = UPDATE;
    timer->DIER = UPDATE;
    timer->CR1 = URS | mode;
}

void clock_start(void)
{
    count_microseconds(TIM2, CEN);
    count_microseconds(TIM3, OPM);
    enable_interrupt(TIM2_IRQ);
    enable_interrupt(TIM3_IRQ);
}

void clock_handler(void)
{
    TIM2->SR = ~UPDATE;
    overflows++;
}

uint32_t clock_us(void)
{
    uint32_t count = TIM2->CNT;
    bool has_just_overflowed = (TIM2->SR & UPDATE) && count < 0x8000;
    return (overflows + has_just_overflowed) << 16 | count;
}

void alarm_start(uint32_t microseconds)
{
    alarm_stop();
    TIM3->ARR = microseconds - 1;
    TIM3->EGR = UPDATE;
    TIM3->CR1 = URS | OPM | CEN;
}

void alarm_stop(void)
{
    TIM3->CR1 = URS | OPM;
    TIM3->SR = 0;
    /* NVIC_ICPR0: an alarm that is already pending is dropped too. */
    REGISTER(0xE000E280) = BIT(TIM3_IRQ);
}
