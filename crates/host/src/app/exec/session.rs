//! Ending a Unix session. A shell gives each job a process group of its own, so only the session
//! holds all of a program's children, and no one signal reaches that.

use std::{collections::HashSet, fs, process::Command, time::Duration};

use rustix::process::{Pid, Signal, getsid, kill_process, kill_process_group};

/// Only a parent is told that a process has ended, so we look this often.
const LOOK: Duration = Duration::from_millis(50);

/// The processes of a session, which are killed when this is dropped. One that has begun a session
/// of its own, as a daemon does, is no longer among them.
pub(super) struct Session(Option<Pid>);

impl Session {
    pub fn led_by(leader: Option<u32>) -> Self {
        Self(leader.and_then(|id| Pid::from_raw(id.try_into().ok()?)))
    }

    /// Tells each of them that the terminal has gone. One that is stopped is woken to hear it.
    pub fn hang_up(&self) {
        for process in self.members() {
            let _ = (kill_process(process, Signal::HUP), kill_process(process, Signal::CONT));
        }
    }

    /// Waits until all have ended.
    pub async fn wait(&self) {
        while !self.members().is_empty() {
            tokio::time::sleep(LOOK).await;
        }
    }

    fn members(&self) -> Vec<Pid> {
        let mut processes = all_processes();
        processes.retain(|&process| self.0.is_some() && session_of(process) == self.0);
        processes
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let Some(leader) = self.0 else { return };
        // Any of them may have ended already.
        let _ = kill_process_group(leader, Signal::KILL);
        let mut killed = HashSet::new();
        loop {
            // A member may start another before it is killed, so look until none is new.
            let before = killed.len();
            for process in self.members() {
                if killed.insert(process) {
                    let _ = kill_process(process, Signal::KILL);
                }
            }
            if killed.len() == before {
                return;
            }
        }
    }
}

fn all_processes() -> Vec<Pid> {
    let parse = |name: &str| Pid::from_raw(name.parse().ok().filter(|id| *id > 0)?);
    if cfg!(target_os = "linux") {
        let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
        return entries.filter_map(|entry| parse(entry.file_name().to_str()?)).collect();
    }
    let listed = Command::new("ps").args(["-A", "-o", "pid="]).output();
    let listed = listed.map(|ps| ps.stdout).unwrap_or_default();
    String::from_utf8_lossy(&listed).split_whitespace().filter_map(parse).collect()
}

/// `None` for a process that has ended, even if nobody has waited for it.
///
/// Linux gives session 0 for a kernel thread, which `getsid`'s result cannot hold.
fn session_of(process: Pid) -> Option<Pid> {
    if !cfg!(target_os = "linux") {
        return getsid(Some(process)).ok();
    }
    let stat = fs::read(format!("/proc/{}/stat", process.as_raw_nonzero())).ok()?;
    // After the program's name, in brackets, come the fields of proc_pid_stat(5) from the third on.
    let fields = str::from_utf8(stat.rsplit(|&byte| byte == b')').next()?).ok()?;
    let fields: Vec<&str> = fields.split_whitespace().collect();
    let (state, session, threads) = (*fields.first()?, *fields.get(3)?, *fields.get(17)?);
    Pid::from_raw(session.parse().ok().filter(|id| *id > 0 && !(state == "Z" && threads == "1"))?)
}
