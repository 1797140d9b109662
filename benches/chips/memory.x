/* The linker looks in the workspace's root before the st7920 crate's own memory.x. */
MEMORY
{
  BOOT2 : ORIGIN = 0x10000000, LENGTH = 0x100
  FLASH : ORIGIN = 0x10000100, LENGTH = 2047K
  RAM : ORIGIN = 0x20000000, LENGTH = 256K
}
