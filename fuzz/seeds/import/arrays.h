// 10x2, 1 = ink
#define a_width 10
uint8_t a_black[2][2] PROGMEM = {{0x80, B01000000}, {64, 0b1}};
a_red = b"\x80@" b'\1\t'
