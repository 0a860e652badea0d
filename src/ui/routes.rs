//! Each request to the function that answers it.

use std::io::Read;
use std::thread;

use oxhttp::model::header::CONNECTION;
use oxhttp::model::{Body, HeaderValue, Method, Request, Response, StatusCode};
use serde_json::{Value, json};

use super::http::{Answer, Query, Refusal, Reply, typed};
use super::task::Task;
use super::{Desk, assets, bench, device, folder, locked, orders, preview, results, suites, uploads};
use crate::language::Language;
use crate::protocol;
use crate::template::STACK;

/// Of any request but an upload. It is that of a device file.
const LARGEST: u64 = 4 << 20;

pub fn answer(desk: &Desk, request: &mut Request<Body>) -> Response<Body> {
    let query = Query::parse(request.uri().query().unwrap_or_default());
    let language = query.get("lang").unwrap_or(desk.language);
    let reply = match desk.guard.admit(request) {
        Ok(path) => route(desk, request, &path, &query, language).unwrap_or_else(|why| why.into_reply(language)),
        Err(why) => why.into_text(language),
    };
    let mut response = reply.into_response();
    if !response.status().is_success() && request.body().len() != Some(0) {
        // The library would read to its end a body that has been refused.
        *request.body_mut() = Body::empty();
        request.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
        response.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
    }
    response
}

fn route(desk: &Desk, request: &mut Request<Body>, path: &str, query: &Query, language: Language) -> Answer {
    match (request.method().clone(), path) {
        (Method::GET, "") => Ok(Reply::redirect(desk.guard.url())),
        (Method::GET, "/api/task") => desk.tasks.view(query, language),
        (Method::GET, _) => on_a_deep_stack(|| get(desk, path, query, language)),
        (Method::POST, "/api/upload") => uploads::receive(&query.get::<String>("name")?, request.body_mut()),
        (Method::POST, _) => {
            let body = json_of(request.body_mut())?;
            on_a_deep_stack(|| post(desk, path, body, language))
        }
        _ => Err(not_found()),
    }
}

/// These change nothing.
fn get(desk: &Desk, path: &str, query: &Query, language: Language) -> Answer {
    match path {
        "/api/start" => Reply::json(&json!({
            "version": env!("CARGO_PKG_VERSION"),
            "language": desk.language,
            "folder": std::env::current_dir().unwrap_or_default().to_string_lossy(),
            "largestUpload": uploads::LARGEST,
            "protocols": protocol::all().map(|protocol| protocol.name).collect::<Vec<_>>(),
            "draft": *locked(&desk.draft),
        })),
        "/api/choices" => {
            let files = folder::Contents::read();
            Reply::json(&json!({
                "suites": suites::list(&files.suites, language),
                "ports": bench::ports(),
                "rigs": files.rigs,
                "devices": files.devices,
            }))
        }
        "/api/suite" => suites::describe(&query.get("suite")?, language),
        "/api/device" => Reply::json(&device::keys_of(&query.get("file")?)?),
        "/api/probed" => bench::probed(&query.get("file")?),
        "/api/results" => desk.shelf.list(desk.tasks.running().as_deref().map(Task::product), language),
        "/api/result" => results::view(&desk.shelf, &query.get("file")?, language),
        "/api/diff" => results::compare(&desk.shelf, &query.get("old")?, &query.get("new")?, language),
        "/case" => results::case(&desk.shelf, &query.get("file")?, query.number("index"), language),
        "/report" => results::report(&desk.shelf, &query.get("file")?, query.get("kind")?, language),
        _ => assets::find(path).ok_or_else(not_found),
    }
}

fn post(desk: &Desk, path: &str, body: Value, language: Language) -> Answer {
    match path {
        "/api/draft" => {
            *locked(&desk.draft) = body;
            Reply::json(&())
        }
        "/api/bench" => bench::check(&typed(body)?),
        "/api/device/check" => device::check(&typed(body)?),
        "/api/device/save" => device::save(&typed(body)?),
        "/api/preview" => preview::of(&typed(body)?, language),
        "/api/run" => desk.tasks.start(orders::run(&typed(body)?)?),
        "/api/probe" => desk.tasks.start(orders::probe(&typed(body)?)?),
        "/api/import" => desk.tasks.start(orders::import(&typed(body)?)?),
        "/api/analyze" => desk.tasks.start(orders::analyze(&typed(body)?)?),
        "/api/instruct" => desk.tasks.instruct(&typed(body)?),
        _ => Err(not_found()),
    }
}

fn not_found() -> Refusal {
    Refusal::with_status(StatusCode::NOT_FOUND, "there is no such page")
}

fn json_of(body: &mut Body) -> Result<Value, Refusal> {
    let too_large = || {
        let message = format!("the request is larger than the limit of {} MiB", LARGEST >> 20);
        Refusal::with_status(StatusCode::PAYLOAD_TOO_LARGE, message)
    };
    if body.len().is_some_and(|length| length > LARGEST) {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    body.take(LARGEST + 1).read_to_end(&mut bytes).map_err(Refusal::new)?;
    if bytes.len() as u64 > LARGEST {
        return Err(too_large());
    }
    serde_json::from_slice(&bytes).map_err(Refusal::new)
}

fn on_a_deep_stack(work: impl FnOnce() -> Answer + Send) -> Answer {
    let broken = || Refusal::with_status(StatusCode::INTERNAL_SERVER_ERROR, "wirecheck could not answer this request");
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).map_err(|_| broken())?;
        worker.join().map_err(|_| broken())?
    })
}
