//! A visitor who pastes, and who believes only what the notices say.

use std::time::Duration;

use proptest::{collection::vec, prelude::*};
use tokio::time::{Instant, sleep, sleep_until};

use super::times;
use crate::{
    operator::{
        Notice, Operator, Role,
        tests::{Ibm2260, Installation, SECOND, admit},
    },
    station::{Family, Key, Stroke},
};

#[derive(Debug, Clone, Default)]
pub struct VisitorPlan {
    arrival: Duration,
    steps: Vec<Step>,
}

/// Some lines in one go, and then a wait.
#[derive(Debug, Clone)]
struct Step {
    lines: usize,
    /// The page's paste, and not a terminal's stream of keys.
    is_paste: bool,
    /// The last of several lines has its ENTER only after the wait.
    enters_later: bool,
    wait: Duration,
}

pub fn plans() -> impl Strategy<Value = VisitorPlan> {
    let step = (1..5_usize, any::<bool>(), any::<bool>(), times(&[0, 0, 2, 9, 31, 120]));
    let step = step.prop_map(|(lines, is_paste, enters_later, wait)| Step {
        lines,
        is_paste,
        enters_later,
        wait,
    });
    (times(&[0, 10, 100]), vec(step, 1..4))
        .prop_map(|(arrival, steps)| VisitorPlan { arrival, steps })
}

impl VisitorPlan {
    /// Gives the messages that the visitor has every reason to think were entered.
    pub async fn visit(&self, gallery: &Installation, name: char) -> Vec<String> {
        sleep(self.arrival).await;
        let (operator, _) = admit(gallery.request(Role::Visitor)).await;
        let mut visit = Visit { operator, name, keys: String::new(), lines: 0 };
        for step in &self.steps {
            visit.offer_lines(step);
            visit.attend(step.wait).await;
            if visit.has_unfinished_line() {
                visit.offer(vec![Stroke::Key(Key::Enter)], "\n");
            }
        }
        visit.attend(SECOND / 10).await;
        visit.operator.withdraw();
        visit.read_notice();
        let entered = visit.keys.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n'));
        entered.map(str::to_owned).collect()
    }
}

struct Visit {
    operator: Operator,
    name: char,
    /// Those offered and not reported lost, with a line end for ENTER.
    keys: String,
    lines: usize,
}

impl Visit {
    fn offer_lines(&mut self, step: &Step) {
        let (mut strokes, mut keys) = (Vec::new(), String::new());
        for left in (0..step.lines).rev() {
            self.lines += 1;
            let line = format!("{}{:02}", self.name, self.lines);
            if step.is_paste {
                strokes.push(Ibm2260.paste(&line).into());
            } else {
                strokes.extend(line.chars().map(|key| Stroke::Key(Key::Character(key))));
            }
            keys += &line;
            if left > 0 || step.lines == 1 || !step.enters_later {
                strokes.push(Stroke::Key(Key::Enter));
                keys.push('\n');
            }
        }
        self.offer(strokes, &keys);
    }

    fn offer(&mut self, strokes: Vec<Stroke>, keys: &str) {
        self.operator.offer(strokes);
        self.read_notice();
        self.keys += keys;
    }

    fn has_unfinished_line(&self) -> bool {
        self.keys.ends_with(|last| last != '\n')
    }

    async fn attend(&mut self, time: Duration) {
        let over_at = Instant::now() + time;
        loop {
            self.operator.work().await.unwrap();
            self.read_notice();
            let seen = self.operator.view().rows.concat();
            let is_anothers = |pair: &[u8]| {
                pair[0].is_ascii_uppercase()
                    && char::from(pair[0]) != self.name
                    && pair[1].is_ascii_digit()
            };
            assert!(!seen.as_bytes().windows(2).any(is_anothers), "{} sees {seen:?}", self.name);
            tokio::select! {
                biased;
                changed = self.operator.changed() => changed.unwrap(),
                () = sleep_until(over_at) => return,
            }
        }
    }

    fn read_notice(&mut self) {
        match self.operator.take_notice() {
            Some(Notice::StayedLocked(lost) | Notice::NotAsked(lost) | Notice::Withdrawn(lost)) => {
                self.keys.truncate(self.keys.len() - lost);
            }
            Some(Notice::Overwritten | Notice::LateAnswer) => self.begin_again(),
            other => assert_eq!(other, None),
        }
    }

    fn begin_again(&mut self) {
        self.operator.withdraw();
        self.read_notice();
        self.keys.truncate(self.keys.rfind('\n').map_or(0, |last| last + 1));
    }
}
