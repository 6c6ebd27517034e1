//! What a WebSocket says and is told. `docs/http.md` describes each.

use serde::{Deserialize, Serialize};

use crate::{
    operator::Role,
    station::{Pen, View},
};

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Request {
    Ask(Question),
    Watch(Vec<String>),
    Sit(Option<String>),
    Lease(Wanted),
    Keys(String),
    Text(String),
    Paste(String),
    Pen(Option<Pen>),
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Question {
    Role,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Wanted {
    pub display: Option<String>,
    pub resume: Option<String>,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Report<'a> {
    Role {
        role: Role,
        signed_in: bool,
    },
    View(&'a View),
    Waiting {
        message: &'a str,
        kind: &'a str,
        terminal: &'a str,
    },
    Leased {
        id: String,
        kind: &'a str,
        terminal: &'a str,
        model: u8,
        keyboard: &'a str,
        cursor: &'a str,
        resume: String,
    },
    #[serde(rename = "seat")]
    Operator(&'a OperatorReport),
    Ended {
        message: &'a str,
    },
    Notice {
        message: &'a str,
    },
    Beat,
}

#[derive(Serialize, PartialEq)]
pub struct OperatorReport {
    pub id: String,
    pub others: usize,
    pub held: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warning: Option<String>,
}
