//! The pixel check on a big-endian Arm, as a bare Linux process for `qemu-armeb`.

#![no_std]
#![no_main]

#[path = "../../../blit/null.rs"]
mod null;
#[path = "../../../blit/scenes.rs"]
mod scenes;
#[path = "../../../blit/subjects.rs"]
mod subjects;

include!(concat!(env!("OUT_DIR"), "/assets.rs"));

const _: () = assert!(cfg!(target_endian = "big"));

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    subjects::run_all([&LARGE_PAGE, &LARGE_ROW], &mut |_, _, draw| draw());
    exit(0)
}

fn exit(status: u32) -> ! {
    // SAFETY: this is Linux's `exit`, which does not return.
    unsafe { core::arch::asm!("mov r7, #1", "svc 0", in("r0") status, options(noreturn)) }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(1)
}
