//! GWRITE, and the 3250's continuous refresh.

use ibm2848_code::local::GraphicModel;

use super::{
    Dcb, Error, Picture, Sense,
    batch::{self, Unpacking},
    driver::{Entry, exactly},
    orders::{Change, Image},
    program::Program,
};

impl Dcb {
    /// GWRITE BUF: stops the buffer and writes `picture`.
    pub async fn gwrite_buf<L>(&mut self, picture: &Picture<L>) -> Result<(), Error> {
        self.check_image(&picture.image)?;
        self.write(self.whole(&picture.image), &picture.image).await.map(drop)
    }

    /// GWRITE STR: writes `picture`, and starts it at its first order.
    pub async fn gwrite_str<L>(&mut self, picture: &Picture<L>) -> Result<(), Error> {
        self.check_image(&picture.image)?;
        self.write(self.whole(&picture.image).start(picture.origin()), &picture.image)
            .await
            .map(drop)
    }

    /// As [`gwrite_str`](Self::gwrite_str), but sends only what differs from the last picture.
    ///
    /// What has been typed into a field, or stored by the buffer's own orders, stays as it is if the
    /// new picture has that part unchanged and at the same address. So put such parts first.
    pub async fn update<L>(&mut self, picture: &Picture<L>) -> Result<(), Error> {
        let new = &picture.image;
        let is_comparable = |old: &&Image| old.origin == new.origin && old.entry == new.entry;
        let Some(old) = self.written.as_ref().filter(is_comparable) else {
            return self.gwrite_str(picture).await;
        };
        self.check_image(new)?;
        if self.is_continuous {
            let sense = Sense(exactly(&self.write(self.batched(old, new), new).await?)?);
            // A program that ends between the stop and the write ends the mode, and tells nobody.
            // The record has then not been unpacked.
            return if sense.is_continuous_refresh() {
                Ok(())
            } else {
                self.gwrite_str(picture).await
            };
        }
        let mut changes = new.changes_from(old);
        // A write is what tells the daemon that a key has had its answer.
        if changes.is_empty() {
            changes.extend(new.bytes.get(..2).map(|bytes| Change { address: new.origin, bytes }));
        }
        let writes = changes.into_iter().fold(Program::default(), |program, change| {
            program.write(change.address, change.bytes)
        });
        self.write(writes.start(new.origin), new).await.map(drop)
    }

    /// 3250 only: turns continuous refresh on from the next write, or off, which also stops the buffer.
    ///
    /// While it is on, [`update`](Self::update) uses batched writes, so the screen stays lit. They
    /// are received in the last 512 bytes of the display's sections. A detect that interrupts and GEOS
    /// end the mode, and the next write sets it again.
    pub async fn set_continuous_refresh(&mut self, is_on: bool) -> Result<(), Error> {
        if self.model() != GraphicModel::Ibm3250 {
            return Err(Error::Needs3250("continuous refresh"));
        }
        self.is_continuous = is_on;
        if !is_on {
            return self.run(Program::default().leave_continuous_refresh()).await.map(drop);
        }
        // To switch the mode on by itself would hide a detect that had just stopped the buffer.
        let fits = self.written.as_ref().map_or(Ok(()), |image| self.check_image(image));
        fits.inspect_err(|_| self.is_continuous = false)
    }

    fn whole(&self, image: &Image) -> Program {
        let mut program = Program::default();
        if self.is_continuous {
            program = program.leave_continuous_refresh();
        }
        // Its cursor must not turn up in a later picture.
        if let Some(old) = self.entry {
            program = program.clear(old.area);
        }
        program = program.write(image.origin, &image.bytes);
        if let Some(area) = image.entry() {
            program = program.insert_cursor(area.address);
        }
        if self.is_continuous {
            program = program.enter_continuous_refresh().stop(image.origin);
        }
        program
    }

    /// The start is a real one, in case the program has ended since the sense.
    fn batched(&self, old: &Image, new: &Image) -> Program {
        let receiver = self.origin() + self.storage().length;
        let unpacking =
            if new.has_orders_of(old) { Unpacking::Running } else { Unpacking::Stopped };
        batch::records(&new.changes_from(old), unpacking, new.origin)
            .iter()
            .fold(Program::default().enter_continuous_refresh(), |program, record| {
                program.write(receiver, record)
            })
            .sense()
            .start(new.origin)
    }

    fn check_image(&self, image: &Image) -> Result<(), Error> {
        if image.needs_3250 && self.model() != GraphicModel::Ibm3250 {
            return Err(Error::Needs3250("GSRTE or GTCT"));
        }
        self.check(image.whole())
    }

    async fn write(&mut self, program: Program, image: &Image) -> Result<Vec<u8>, Error> {
        self.written = None;
        self.entry = image.entry().map(|area| Entry { area, restart: image.origin });
        let input = self.run(program).await?;
        self.written = Some(image.clone());
        Ok(input)
    }
}
