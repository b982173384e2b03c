class EPD:
    def clear(self):
        self.send_command(0x24, b"\x01\n" * 2)
        for i in range(0, 16 // 8):
            self.send_data2([0xFF] * 3)
        for byte in bytes.fromhex("00 ff"): self.send_data(byte)
        time.sleep(0.1)
