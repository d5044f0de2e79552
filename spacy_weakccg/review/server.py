"""The page and its JSON interface, for one browser on this machine."""

import logging
import secrets
import socket
from collections.abc import Callable
from typing import Any

from flask import Flask, Response, request
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from ..errors import WeakCCGError
from .conflict import Conflict
from .fields import Fields
from .review import Review

HOST = "127.0.0.1"
#: If it is free, a restart has the same address, and so finds the page's history of edits.
_USUAL_PORT = 8765
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data: blob:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}
_Refusal = tuple[dict[str, str], int]


def make_app(review: Review, port: int, token: str) -> Flask:
    """The only files that it serves are those in `static/`."""
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = 4_000_000
    _guard(app, port, token)
    app.get("/", endpoint="page")(lambda: app.send_static_file("index.html"))

    def route(method: str, path: str, answer: Callable[..., Any]) -> None:
        def locked(**place: Any) -> Any:
            body = [Fields(request.get_json(silent=True))] if method == "POST" else []
            with review.lock:
                return answer(*body, **place)

        app.add_url_rule(f"/api/{path}", f"{method} {path}", locked, methods=[method])

    def set_word(body: Fields) -> dict[str, Any]:
        word, tags = body.get("word", str), body.items("tags", str)
        return {"word": word, "tags": review.words.set(word, tags, body.items("before", str))}

    def retrain(body: Fields) -> dict[str, Any]:
        review.retrain()
        return review.retraining.view()

    route("GET", "state", review.state)
    route("GET", "sentences/<int:index>", lambda index: review.editor.view(index))
    route("POST", "edit", lambda body: review.editor.edit(body))
    route("POST", "undo", lambda body: review.editor.undo(Fields(body.get("undo", dict))))
    route("POST", "more", lambda body: {"added": review.add_sentences()})
    route("GET", "words", lambda: review.words.view(review.model and review.model.nlp))
    route("POST", "words", set_word)
    route("GET", "training", review.retraining.view)
    route("POST", "training", retrain)
    return app


def _guard(app: Flask, port: int, token: str) -> None:
    hosts = {f"{HOST}:{port}", f"localhost:{port}"}

    @app.before_request
    def refuse_strangers() -> _Refusal | None:
        # Another site can point its own name at this machine, or have the browser post here.
        host = request.headers.get("Host")
        if host not in hosts or request.headers.get("Origin") not in (None, f"http://{host}"):
            return {"error": "This server answers only its own page."}, 403
        given = request.headers.get("X-Token", "").encode()
        is_public = request.endpoint in ("page", "static")
        if not (is_public or secrets.compare_digest(given, token.encode())):
            return {"error": "Open the address that `spacy weakccg review` printed."}, 403
        return None

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.update(_HEADERS)
        if request.path.endswith(".js") and response.status_code == 200:
            response.mimetype = "text/javascript"  # which the registry of Windows may not say
        return response

    @app.errorhandler(WeakCCGError)
    def explain(error: WeakCCGError) -> _Refusal:
        return {"error": str(error)}, 409 if isinstance(error, Conflict) else 400

    @app.errorhandler(HTTPException)
    def as_json(error: HTTPException) -> _Refusal:
        return {"error": error.description or error.name}, error.code or 500


def listen(port: int | None) -> socket.socket:
    """On this port; or with None on the usual one, or else on any."""
    try:
        return socket.create_server((HOST, _USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return listen(0)
        raise WeakCCGError(f"Cannot use port {port} ({error.strerror}). Name another.") from error


def serve(review: Review, listener: socket.socket, when_ready: Callable[[str], None]) -> None:
    """Until it is interrupted. `when_ready` gets the page's address."""
    port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns of every wait
    server = create_server(make_app(review, port, token), sockets=[listener], threads=4)
    # A browser sends no fragment, so the token reaches no log and no other site.
    when_ready(f"http://{HOST}:{port}/#token={token}")
    try:
        server.run()
    finally:
        review.retraining.stop()
