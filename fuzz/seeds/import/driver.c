#define W (122)
enum { X = 0x44, Y };
const uint8_t lut[4] = {0x80, 010};
void window(int x) { SendCommand(X); SendData((uint8_t)(x >> 3) & 0xFF); }
void init(void) {
    digitalWrite(RST, LOW); delay(2); digitalWrite(RST, HIGH);
    window(W % 8 ? W - 1 : 0); /* the table */
    for (i = 0; i < sizeof(lut); i++) SendData(~lut[i]);
    if (W > 3) SPI(0x12, lut, 2); else if (W) Reset(); else return;
    do { delay(1); } while (digitalRead(BUSY));
}
