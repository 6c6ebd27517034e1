//! Ending a Unix session. A shell gives each job a process group of its own, so only the session
//! holds all of a program's children, and no one signal reaches that.

use std::{collections::HashSet, fs, process::Command};

use rustix::process::{Pid, Signal, getsid, kill_process, kill_process_group};

/// The processes of a session, which are killed when this is dropped. One that has begun a session
/// of its own, as a daemon does, is no longer among them.
pub(super) struct Session(Option<Pid>);

impl Session {
    pub fn led_by(leader: Option<u32>) -> Self {
        Self(leader.and_then(|id| Pid::from_raw(id.try_into().ok()?)))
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
            for process in all_processes() {
                if session_of(process) == Some(leader) && killed.insert(process) {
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

/// Linux gives session 0 for a kernel thread, which `getsid`'s result cannot hold.
fn session_of(process: Pid) -> Option<Pid> {
    if !cfg!(target_os = "linux") {
        return getsid(Some(process)).ok();
    }
    let stat = fs::read(format!("/proc/{}/stat", process.as_raw_nonzero())).ok()?;
    // After the program's name, in brackets, come its state, parent, group and session.
    let fields = str::from_utf8(stat.rsplit(|&byte| byte == b')').next()?).ok()?;
    Pid::from_raw(fields.split_whitespace().nth(3)?.parse().ok().filter(|id| *id > 0)?)
}
