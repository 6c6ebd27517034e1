//! Line groups: OPEN, CLOSE, and waiting on several lines at once.

use futures_util::{StreamExt, future::join_all, stream::FuturesUnordered};

use crate::{Adapter, Dcb, Decb, Line, ReturnCode};

/// The lines that one [`Dcb`] opened.
#[derive(Debug)]
pub struct LineGroup {
    lines: Vec<Line>,
}

impl Dcb {
    /// OPEN: connects the lines, which get the relative line numbers 1, 2 and so on.
    ///
    /// As in BTAM, a line that fails does not fail the group. It answers every READ and WRITE with
    /// [`ReturnCode::NotOpened`] until [`Line::lopen`] succeeds.
    pub async fn open(&self, adapters: impl IntoIterator<Item = Adapter>) -> LineGroup {
        let opening = adapters.into_iter().zip(1..).map(|(adapter, rln)| async move {
            let mut line = Line::new(self.clone(), rln, adapter);
            if let Err(error) = line.lopen().await {
                tracing::debug!("line {rln} did not open: {error}");
            }
            line
        });
        LineGroup { lines: join_all(opening).await }
    }
}

impl LineGroup {
    /// The line with relative line number `rln`, counted from 1.
    pub fn line(&mut self, rln: usize) -> Result<&mut Line, ReturnCode> {
        self.lines.get_mut(rln.wrapping_sub(1)).ok_or(ReturnCode::InvalidLine)
    }

    /// Every line, in order.
    pub fn lines(&mut self) -> impl Iterator<Item = &mut Line> {
        self.lines.iter_mut()
    }

    /// [`twait`] on every line of the group.
    pub async fn twait(&mut self) -> Option<Decb> {
        twait(self.lines()).await.map(|(_, decb)| decb)
    }

    /// CLOSE: stops any polling, lets operations finish, and disconnects. Gives the DECBs that had
    /// not been waited for, since one may hold a message that has been acknowledged.
    pub async fn close(self) -> Vec<Decb> {
        join_all(self.lines.into_iter().map(Line::close)).await.into_iter().flatten().collect()
    }
}

/// TWAIT: waits until an operation ends on any of `lines`, which may be of different groups.
///
/// Gives the line's index among them and its DECB, or `None` at once if all are idle. Of those that
/// have ended, the earliest comes first, so a busy line cannot starve the others. It is safe to
/// cancel.
pub async fn twait<'a>(lines: impl IntoIterator<Item = &'a mut Line>) -> Option<(usize, Decb)> {
    let mut lines: Vec<&mut Line> = lines.into_iter().collect();
    let mut busy: FuturesUnordered<_> =
        lines.iter_mut().filter(|line| line.is_busy()).map(|line| line.finish()).collect();
    busy.next().await?;
    drop(busy);

    let posted =
        lines.iter_mut().enumerate().filter_map(|(at, line)| Some((line.posted_at()?, at)));
    let (_, index) = posted.min()?;
    Some((index, lines[index].take_decb()?))
}
