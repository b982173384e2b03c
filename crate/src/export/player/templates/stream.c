#if defined(__AVR__) && FLASHEND < @flash_bytes@
#error "This stream's @table_bytes@ bytes of tables do not fit this board's flash. Use a board with more, or a plainer picture: flat areas take almost no room, and dithered ones a lot."
#endif

@tables@bool @name@_play(const inkwire_bus *bus) {
    const bool busy_level = @busy_level@; // The level of BUSY while the controller is busy.
    const uint8_t burst = @burst@; // The most bytes with one pulse of CS, up to 64.
@calls@    return true;
}
