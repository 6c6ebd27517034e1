//! Who has which display, and who waits.

use tokio::time::sleep;

use super::{Installation, SECOND, admit, attend, press, screen};
use crate::operator::{Ended, Operator, Request, Role, Unavailable, Waiting};

fn gallery(displays: usize) -> Installation {
    Installation::new(true, "reset_keys = '{erase}'", &format!("displays = {displays}"))
}

async fn typist(gallery: &Installation, keys: &str) -> Operator {
    let mut visitor = gallery.operator(Role::Visitor).await;
    press(&mut visitor, keys).await;
    visitor
}

fn position(request: &Request) -> usize {
    let Some(Waiting::Queued { position, .. }) = request.waiting() else {
        panic!("not in the queue")
    };
    position
}

#[tokio::test(start_paused = true)]
async fn visitors_have_a_display_each_and_the_rest_are_served_in_order() {
    let gallery = gallery(2);
    let (first, second) = (typist(&gallery, "ONE").await, typist(&gallery, "TWO").await);
    assert_eq!([screen(&first).await, screen(&second).await], ["ONE", "TWO"]);

    let [third, fourth] = [(); 2].map(|()| gallery.request(Role::Visitor));
    sleep(3600 * SECOND).await;
    assert_eq!([position(&third), position(&fourth)], [1, 2]);
    assert!(third.waiting().unwrap().to_string().starts_with("All displays are taken."));

    drop(second);
    let (mut third, _) = admit(third).await;
    assert_eq!((third.display().id(), screen(&third).await), ("main.A0.A1".into(), String::new()));
    press(&mut third, "THREE").await;
    assert_eq!(position(&fourth), 1);
}

#[tokio::test(start_paused = true)]
async fn a_visitor_who_names_a_display_waits_for_it_and_holds_up_nobody_else() {
    let gallery = gallery(2);
    let first = typist(&gallery, "ONE").await;
    let named = gallery.pool.request(Role::Visitor, Some(gallery.first())).unwrap();
    assert!(named.waiting().unwrap().to_string().starts_with("That display is taken."));
    assert!(gallery.request(Role::Visitor).granted().is_ok());
    drop(first);
    assert_eq!(admit(named).await.0.display().id(), "main.A0.A0");

    let printer = gallery.pool.request(Role::Visitor, gallery.line.stations().last());
    assert_eq!(printer.err(), Some(Unavailable::NotADisplay("main.A0.A2".into())));
}

#[tokio::test(start_paused = true)]
async fn connections_that_never_type_keep_nobody_out() {
    let gallery = gallery(1);
    let mut silent = gallery.operator(Role::Visitor).await;
    attend(&mut silent, 3600 * SECOND).await;
    assert_eq!((silent.warning(), silent.ended()), (None, None));

    let _crowd: Vec<_> = (0..100).map(|_| gallery.request(Role::Visitor)).collect();
    let person = gallery.request(Role::Visitor);
    person.note_key();
    assert!(silent.warning().unwrap().to_string().contains("within 15 s"));
    let (mut person, waited) = admit(person).await;
    assert_eq!((waited, silent.ended()), (15 * SECOND, Some(Ended::Idle)));

    press(&mut person, "MINE").await;
    press(&mut silent, "X").await;
    assert_eq!([screen(&person).await, screen(&silent).await], ["MINE", ""]);
    attend(&mut person, 3600 * SECOND).await;
    assert_eq!((person.warning(), person.ended()), (None, None));
}

#[tokio::test(start_paused = true)]
async fn a_kiosk_that_named_its_display_is_the_last_to_lose_it() {
    let gallery = gallery(2);
    let (kiosk, _) =
        admit(gallery.pool.request(Role::Visitor, Some(gallery.first())).unwrap()).await;
    let other = gallery.operator(Role::Visitor).await;
    gallery.operator(Role::Visitor).await;
    assert_eq!([kiosk.ended(), other.ended()], [None, Some(Ended::Idle)]);
}

#[tokio::test(start_paused = true)]
async fn a_display_is_kept_for_a_visitor_whose_connection_is_lost() {
    let gallery = gallery(1);
    let visitor = typist(&gallery, "MINE").await;
    let key = visitor.lease().resume_key_or("secret".into());
    drop(visitor);
    sleep(59 * SECOND).await;
    assert!(gallery.pool.resume("guess").is_none());
    let (back, _) = admit(gallery.pool.resume(&key).unwrap()).await;
    assert_eq!(screen(&back).await, "MINE");

    // The server may not have noticed that the last connection is dead.
    let (again, _) = admit(gallery.pool.resume(&key).unwrap()).await;
    assert_eq!(back.ended(), Some(Ended::Resumed));
    drop(back);
    assert_eq!(screen(&again).await, "MINE");

    drop(again);
    let (next, waited) = admit(gallery.request(Role::Visitor)).await;
    assert_eq!((waited, screen(&next).await), (20 * SECOND, String::new()));
    assert!(gallery.pool.resume(&key).is_none());
}

#[tokio::test(start_paused = true)]
async fn a_display_that_nobody_comes_back_to_is_cleared() {
    let gallery = gallery(1);
    typist(&gallery, "MINE").await.lease().resume_key_or("secret".into());
    sleep(61 * SECOND).await;
    assert_eq!(gallery.first().view().await.unwrap().rows.concat().trim(), "");
}

#[tokio::test(start_paused = true)]
async fn staff_go_anywhere_and_a_visitor_gets_neither_their_display_nor_what_they_left() {
    let gallery = gallery(2);
    let visitor = typist(&gallery, "MINE").await;
    let mut staff = gallery.operator(Role::Staff).await;
    press(&mut staff, "PASSWORD").await;
    let (helper, _) =
        admit(gallery.pool.request(Role::Staff, Some(gallery.first())).unwrap()).await;
    assert_eq!((screen(&helper).await, visitor.others()), ("MINE".into(), 1));

    let next = gallery.request(Role::Visitor);
    sleep(3600 * SECOND).await;
    assert_eq!(position(&next), 1);
    drop(staff);
    assert_eq!(screen(&admit(next).await.0).await, "");
}
