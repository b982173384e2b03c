//! A serial port or pseudo-terminal on which neither a read nor a write can hold up the caller.

use std::io::{self, ErrorKind, Write};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::time::Duration;

use serialport::{ClearBuffer, SerialPort};

/// The longest that a read waits, so that Ctrl-C and the progress bar stay prompt.
const LONGEST_READ: Duration = Duration::from_millis(50);
const WRITE_TIMEOUT: Duration = Duration::from_secs(2);
const QUEUED_WRITES: usize = 1024;

pub struct Port {
    reader: Box<dyn SerialPort>,
    writes: SyncSender<Vec<u8>>,
    buffer: Vec<u8>,
}

impl Port {
    pub fn new(reader: Box<dyn SerialPort>) -> io::Result<Self> {
        let mut writer = reader.try_clone()?;
        writer.set_timeout(WRITE_TIMEOUT)?;
        let (writes, queue) = sync_channel::<Vec<u8>>(QUEUED_WRITES);
        std::thread::spawn(move || queue.iter().for_each(|bytes| drop(writer.write_all(&bytes))));
        Ok(Self { reader, writes, buffer: vec![0; 16 << 10] })
    }

    /// Queues bytes. Those that the other end does not take are dropped, which the protocol repairs or reports.
    pub fn write(&self, bytes: Vec<u8>) {
        if !bytes.is_empty() {
            drop(self.writes.try_send(bytes));
        }
    }

    /// The bytes that come within `patience`, which may be none. An error means that the port has gone.
    pub fn read(&mut self, patience: Option<Duration>) -> io::Result<&[u8]> {
        let patience = patience.unwrap_or(LONGEST_READ).clamp(Duration::from_millis(1), LONGEST_READ);
        self.reader.set_timeout(patience)?;
        match self.reader.read(&mut self.buffer) {
            Ok(0) => Err(ErrorKind::UnexpectedEof.into()),
            Ok(len) => Ok(&self.buffer[..len]),
            Err(error)
                if matches!(
                    error.kind(),
                    ErrorKind::TimedOut | ErrorKind::Interrupted | ErrorKind::WouldBlock
                ) =>
            {
                Ok(&[])
            }
            Err(error) => Err(error),
        }
    }
}

impl Drop for Port {
    /// Closing waits for unsent bytes, for half a minute if the device has stopped reading.
    fn drop(&mut self) {
        drop(self.reader.clear(ClearBuffer::Output));
    }
}
