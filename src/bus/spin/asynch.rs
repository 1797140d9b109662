//! The async side of [`SpinDelay`].
//!
//! A short wait is spun in the call itself, which then returns a future that is ready. Polling an
//! `async fn` would take a Cortex-M0 nearly half as long as a strobe.

use core::{
    future::poll_fn,
    mem,
    pin::Pin,
    task::{Context, Poll},
};

use embedded_hal_async::delay::DelayNs;

use super::{SHORT, SpinClock, SpinDelay, TICK};

/// The microseconds of spinning after which other tasks get a turn. It leaves room in a
/// millisecond for the work between the waits.
const TURN: u32 = 400;

pin_project_lite::pin_project! {
    /// What is left of a wait after any spinning.
    struct Rest<F> {
        is_due: bool,
        // Not an `Option`: on a Cortex-M0, storing `None` takes longer than storing this.
        #[pin]
        future: F,
    }
}

impl<F: Future<Output = ()>> Future for Rest<F> {
    type Output = ();

    #[inline(always)] // It is then one test of a flag.
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        if self.is_due { self.project().future.poll(context) } else { Poll::Ready(()) }
    }
}

impl<C: SpinClock, D: DelayNs> SpinDelay<C, D> {
    /// What is left of a wait of `micros`, once `spun` has been brought up to date.
    #[inline(always)]
    fn rest(&mut self, micros: u32) -> impl Future<Output = ()> {
        Rest { is_due: self.spun >= TURN, future: self.give_way(micros) }
    }

    async fn give_way(&mut self, micros: u32) {
        self.spun = 0;
        if micros > SHORT {
            return self.long.delay_us(micros.saturating_add(TICK)).await;
        }
        let mut resumed = false;
        poll_fn(|context| {
            if mem::replace(&mut resumed, true) {
                return Poll::Ready(());
            }
            context.waker().wake_by_ref();
            Poll::Pending
        })
        .await;
    }
}

impl<C: SpinClock, D: DelayNs> DelayNs for SpinDelay<C, D> {
    #[inline(always)]
    fn delay_ns(&mut self, nanos: u32) -> impl Future<Output = ()> {
        let micros = if nanos <= SHORT * 1_000 {
            self.clock.spin_nanos(nanos);
            self.spun = self.spun.wrapping_add((nanos >> 10) + 1);
            0
        } else {
            self.spun = TURN;
            nanos.div_ceil(1_000)
        };
        self.rest(micros)
    }

    #[inline(always)]
    fn delay_us(&mut self, micros: u32) -> impl Future<Output = ()> {
        if micros <= SHORT {
            self.clock.spin_micros(micros as u8);
            self.spun = self.spun.wrapping_add(micros + 1);
        } else {
            self.spun = TURN;
        }
        self.rest(micros)
    }
}
