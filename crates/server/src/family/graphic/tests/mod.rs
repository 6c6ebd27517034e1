//! Operators and visitors at a real line of one 2250, on a virtual clock.

mod console;
mod resets;
mod typing;
mod viewing;

use std::{path::Path, time::Duration};

use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;

use self::console::Console;
use super::Ibm2250;
use crate::{
    config::Config,
    family,
    line::{Connector, Memory, StationHandle},
    net,
    operator::{
        Notice, Operator, Pool, Request, Role,
        tests::{admit, attend, offer},
    },
    station::{Family, Stroke},
};

const SECOND: Duration = Duration::from_secs(1);

struct Installation {
    display: StationHandle,
    pool: Pool,
    _tasks: JoinSet<()>,
}

impl Installation {
    fn new(is_public: bool, settings: &str) -> Self {
        let toml = format!("[[line]]\nterminal = '2250'\n{settings}\n[[line.unit]]\ndisplays = 1");
        let mut config = Config::parse(Path::new("test.toml"), toml.as_bytes()).unwrap();
        let line =
            family::line(config.lines.remove(0), Memory { history: 1024, paper: 0 }).unwrap();
        let (handle, mut tasks) = (line.handle().clone(), JoinSet::new());
        let listener = net::listen("127.0.0.1:0".parse().unwrap()).unwrap();
        line.spawn(Connector::Listen(listener), &CancellationToken::new(), &mut tasks);
        let display = handle.stations().next().unwrap();
        let pool = Pool::start(vec![handle], is_public, CancellationToken::new());
        Self { display, pool, _tasks: tasks }
    }

    async fn console(&self) -> Console {
        let mut console = Console::attach(self.display.clone()).await;
        console.open().await;
        console
    }

    fn request(&self, role: Role) -> Request {
        self.pool.request(role, None).unwrap()
    }

    async fn operator(&self, role: Role) -> Operator {
        admit(self.request(role)).await.0
    }
}

async fn press(operator: &mut Operator, keys: &str) -> Option<Notice> {
    offer(operator, Ibm2250.keys(keys).unwrap().into_iter().map(Stroke::Key).collect()).await
}

/// Has the operator work while a host does its part, which must not take an hour.
async fn attending<T>(operator: &mut Operator, host: impl Future<Output = T>) -> T {
    tokio::select! {
        outcome = host => outcome,
        () = attend(operator, 3600 * SECOND) => panic!("the host is still waiting"),
    }
}
