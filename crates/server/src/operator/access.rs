//! Who is staff and who is a visitor, on every transport.

use std::{
    sync::{Mutex, PoisonError},
    time::Duration,
};

use serde::Serialize;
use tokio::{
    sync::Semaphore,
    time::{Instant, sleep},
};

use super::limits::{FIRST_PENALTY, LONGEST_PENALTY, LONGEST_SIGN_IN, PENALTY_MEMORY};
use crate::{config::Token, limits::TOKEN_CHECKS};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// May do everything.
    Staff,
    /// May use one free display.
    Visitor,
}

pub struct Access {
    token: Option<Token>,
    is_public: bool,
    /// One for the whole server, because behind a proxy everyone has the same address.
    penalty: Mutex<Option<Penalty>>,
    /// With the penalty, this bounds the rate of guesses. It is fair, so nobody waits for ever.
    turns: Semaphore,
}

#[derive(Clone, Copy)]
struct Penalty {
    since: Instant,
    length: Duration,
}

impl Access {
    pub fn new(token: Option<Token>, is_public: bool) -> Self {
        Self { token, is_public, penalty: Mutex::default(), turns: Semaphore::new(TOKEN_CHECKS) }
    }

    /// `None` where nobody is admitted without it.
    pub fn role_without_token(&self) -> Option<Role> {
        match (&self.token, self.is_public) {
            (None, _) => Some(Role::Staff),
            (Some(_), true) => Some(Role::Visitor),
            (Some(_), false) => None,
        }
    }

    pub fn token(&self) -> Option<&Token> {
        self.token.as_ref()
    }

    /// Whether `offered` is the token. Takes its time after wrong ones.
    pub async fn check_token(&self, offered: &str) -> bool {
        self.check(|token| token.matches(offered.trim().as_bytes())).await
    }

    /// As [`check_token`](Self::check_token), for any test that a guess at the token could pass.
    pub async fn check(&self, passes: impl FnOnce(&Token) -> bool) -> bool {
        let _turn = self.turns.acquire().await.expect("the semaphore is never closed");
        let is_right = self.token.as_ref().is_some_and(passes);
        let delay = self.delay(is_right, Instant::now());
        if !delay.is_zero() {
            sleep(delay).await;
        }
        is_right
    }

    /// The right token waits too, or a guesser would take any delay for a refusal and not wait for it.
    fn delay(&self, is_right: bool, now: Instant) -> Duration {
        let mut penalty = self.penalty.lock().unwrap_or_else(PoisonError::into_inner);
        let recent = penalty.filter(|penalty| now < penalty.since + PENALTY_MEMORY);
        if is_right {
            let left = recent.map(|Penalty { since, length }| (since + length) - now);
            return left.unwrap_or_default().min(LONGEST_SIGN_IN);
        }
        let length = recent.map_or(FIRST_PENALTY, |last| LONGEST_PENALTY.min(last.length * 2));
        *penalty = Some(Penalty { since: now, length });
        length
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use tokio::task::JoinSet;

    use super::*;

    async fn milliseconds(access: &Access, offered: &str) -> (bool, u128) {
        let began = Instant::now();
        (access.check_token(offered).await, began.elapsed().as_millis())
    }

    #[tokio::test(start_paused = true)]
    async fn wrong_tokens_wait_longer_and_longer_and_the_right_one_always_gets_in() {
        let access = Access::new(Some(Token::new("sesame").unwrap()), false);
        assert_eq!(milliseconds(&access, "sesame").await, (true, 0));
        for wait in [250, 500, 1000, 2000, 2000] {
            assert_eq!(milliseconds(&access, "barley").await, (false, wait));
        }
        let both =
            tokio::join!(biased; milliseconds(&access, "oats"), milliseconds(&access, "sesame"));
        assert_eq!(both, ((false, 2000), (true, 1000)));
        assert_eq!(milliseconds(&access, "sesame").await, (true, 0));

        sleep(PENALTY_MEMORY).await;
        assert_eq!(milliseconds(&access, "barley").await, (false, 250));
    }

    #[tokio::test(start_paused = true)]
    async fn only_1024_tokens_are_checked_at_once_and_the_right_one_has_its_turn() {
        let access = Arc::new(Access::new(Some(Token::new("sesame").unwrap()), false));
        for _ in 0..3 {
            access.check_token("barley").await;
        }
        let mut checks = JoinSet::new();
        for arrival in 1..=3072 {
            let offered = if arrival == 2048 { "sesame" } else { "oats" };
            let access = Arc::clone(&access);
            checks.spawn(async move { milliseconds(&access, offered).await });
        }
        let answers = checks.join_all().await;
        let answered_by = |time| answers.iter().filter(|(_, at)| *at <= time).count();
        assert_eq!([1999, 2999, 4999].map(answered_by), [0, 1024, 2048]);
        assert!(answers.contains(&(true, 3000)));
    }
}
