//! A replay over TCP.

use bytes::BytesMut;
use ibm2848_code::{
    Ebcdic,
    local::{Ccw, Ending, GraphicModel, HostFrame, UnitFrame},
};
use ibm2848_graphic_unit::{Command, DisplayId};

use super::{
    operator::Operator,
    player::{Order, Player, Target},
};
use crate::{
    Peer, ReplayError,
    graphic::{ExpectedPicture, Record, Step, Trace, step::station},
    replay::{Failure, connections::Connections},
};

pub(super) struct Session<'a> {
    connections: Connections<'a>,
    operator: Option<Operator>,
}

impl<'a> Session<'a> {
    /// Puts the displays of `trace` as they are at power-on, for `records` to be played.
    pub fn open(
        peer: &'a Peer,
        trace: &Trace,
        records: &[(usize, Record)],
    ) -> Result<Self, ReplayError> {
        let needs_person =
            |step: &Step| matches!(step, Step::Keys(..) | Step::Tap(..) | Step::Power(_));
        let first = records.iter().find(|(_, record)| needs_person(&record.step));
        peer.check_has_operator(first.map(|(line, _)| *line))?;

        let operator = peer.http.map(|http| Operator::find(peer, http, trace.model)).transpose();
        let attached = UnitFrame::AttachedGraphic(trace.model);
        let connections =
            Connections::new(peer, name(trace.model), move |answer| *answer == attached);
        let mut session = Self { connections, operator: operator.map_err(Failure::before_steps)? };
        session.power_on(trace).map_err(Failure::before_steps)?;
        Ok(session)
    }

    fn power_on(&mut self, trace: &Trace) -> Result<(), Failure> {
        let displays = &DisplayId::ALL[..trace.displays];
        // A display that has another host is refused here, before anything is changed.
        displays.iter().try_for_each(|id| self.send(*id, None))?;
        self.operate(&Step::Power(true))?;
        for id in displays {
            // Interrupts that were left waiting go with this player.
            let mut player = Player::new(trace.model, self, Order::InterruptsMayBeEarly);
            for step in clearing(*id, trace.model) {
                player.step(&Record { time: None, step })?;
            }
            self.hang_up(*id);
        }
        Ok(())
    }
}

fn name(model: GraphicModel) -> &'static str {
    match model {
        GraphicModel::Ibm2250Model1 => "2250 model 1",
        GraphicModel::Ibm3250 => "3250",
        _ => "2250 model 3",
    }
}

/// A reset, and a write that leaves no byte or cursor in the buffer.
fn clearing(id: DisplayId, model: GraphicModel) -> impl Iterator<Item = Step> {
    let write = Ccw::write(Command::Write as u8, vec![Ebcdic(0); model.buffer_size()]);
    let steps =
        move |ccw| [Step::Reset(id), Step::Command(id, ccw), Step::Ended(id, Ending::normal(0))];
    write.into_iter().flat_map(steps)
}

impl Target for Session<'_> {
    fn reach(&mut self, _: &Record) -> Result<(), Failure> {
        Ok(())
    }

    fn send(&mut self, id: DisplayId, command: Option<&Ccw>) -> Result<(), Failure> {
        let mut frame = BytesMut::new();
        if let Some(ccw) = command {
            HostFrame::Command(ccw.clone()).encode(&mut frame);
        }
        self.connections.send(Some(station(id)), &frame)
    }

    fn reset(&mut self, id: DisplayId) -> Result<(), Failure> {
        let mut frame = BytesMut::new();
        HostFrame::Reset.encode(&mut frame);
        self.connections.send(Some(station(id)), &frame)
    }

    fn receive(&mut self, id: DisplayId, expected: &[u8]) -> Result<Option<Vec<u8>>, Failure> {
        Ok(self.connections.receive(Some(station(id)), expected))
    }

    fn hang_up(&mut self, id: DisplayId) {
        self.connections.hang_up(Some(station(id)));
    }

    fn operate(&mut self, step: &Step) -> Result<(), Failure> {
        let Some(operator) = &self.operator else { return Ok(()) };
        self.connections.until_taken(|| operator.operate(step))
    }

    fn look(
        &mut self,
        id: DisplayId,
        expected: &ExpectedPicture,
    ) -> Result<Option<ExpectedPicture>, Failure> {
        let look = |operator: &Operator| {
            self.connections.until_right(|| operator.look(id), &|found| expected.is_met_by(found))
        };
        self.operator.as_ref().map(look).transpose()
    }
}
