//! Operators at a real line, on a virtual clock.

mod host;
mod property;
mod resets;
mod turns;
mod typing;
mod visitors;

use std::{net::SocketAddr, path::Path, time::Duration};

use tokio::{
    task::JoinSet,
    time::{Instant, sleep},
};
use tokio_util::sync::CancellationToken;

use self::host::{Channel, Host};
use super::{Notice, Operator, Pool, Request, Role};
use crate::{
    config::Config,
    family::{self, ibm2848::Ibm2260},
    line::{Connector, LineHandle, Memory, StationHandle},
    net,
    station::{Family, Stroke},
};

const SECOND: Duration = Duration::from_secs(1);

/// A line with one unit of 6 rows of 40, and its pool.
struct Installation {
    line: LineHandle,
    pool: Pool,
    address: SocketAddr,
    _tasks: JoinSet<()>,
}

impl Installation {
    fn new(is_public: bool, line: &str, unit: &str) -> Self {
        let remote = if unit.contains("local") { "" } else { "wire = 'ascii8'\npoll_hold = 0" };
        let toml = format!(
            "[[line]]\nlisten = '127.0.0.1:0'\n{remote}\n{line}\n[[line.unit]]\nmodel = 1\n{unit}"
        );
        let mut config = Config::parse(Path::new("test.toml"), toml.as_bytes()).unwrap();
        let line =
            family::line(config.lines.remove(0), Memory { history: 1024, paper: 1024 }).unwrap();
        let (handle, mut tasks) = (line.handle().clone(), JoinSet::new());
        let listener = net::listen("127.0.0.1:0".parse().unwrap()).unwrap();
        let address = listener.local_addr().unwrap();
        line.spawn(Connector::Listen(listener), &CancellationToken::new(), &mut tasks);
        let pool = Pool::start(vec![handle.clone()], is_public, CancellationToken::new());
        Self { line: handle, pool, address, _tasks: tasks }
    }

    fn first(&self) -> StationHandle {
        self.line.stations().next().unwrap()
    }

    fn request(&self, role: Role) -> Request {
        self.pool.request(role, None).unwrap()
    }

    async fn operator(&self, role: Role) -> Operator {
        admit(self.request(role)).await.0
    }

    fn host(&self) -> Host {
        Host::connect(self.address)
    }

    async fn channel(&self) -> Channel {
        Channel::attach(self.address).await
    }
}

/// Also says how long the request has waited.
pub async fn admit(mut request: Request) -> (Operator, Duration) {
    let began = Instant::now();
    loop {
        request = match request.granted() {
            Ok(lease) => return (Operator::new(lease).await.unwrap(), began.elapsed()),
            Err(request) => request,
        };
        tokio::time::timeout(3600 * SECOND, request.changed()).await.expect("it is never granted");
    }
}

pub async fn offer(operator: &mut Operator, strokes: Vec<Stroke>) -> Option<Notice> {
    operator.offer(strokes);
    operator.work().await.unwrap();
    operator.take_notice()
}

async fn press(operator: &mut Operator, keys: &str) -> Option<Notice> {
    offer(operator, Ibm2260.keys(keys).unwrap().into_iter().map(Stroke::Key).collect()).await
}

/// Lets time pass, with the operator working as its transport would have it.
pub async fn attend(operator: &mut Operator, time: Duration) {
    let mut over = std::pin::pin!(sleep(time));
    loop {
        operator.work().await.unwrap();
        tokio::select! {
            biased;
            changed = operator.changed() => changed.unwrap(),
            () = &mut over => return,
        }
    }
}

/// What the operator is shown.
pub async fn screen(operator: &Operator) -> String {
    // The line publishes what the last keys did before it answers another call.
    operator.display().view().await.unwrap();
    let view = operator.view();
    view.rows.iter().map(|row| row.trim_end()).collect::<Vec<_>>().join("\n").trim_end().to_owned()
}
