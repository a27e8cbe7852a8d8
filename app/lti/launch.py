"""The OpenID Connect login, and the checks on the launch that answers it.

pylti1p3 leaves to the tool: spending the nonce, clock leeway, `azp`, and a launch without cookies.
"""

from __future__ import annotations

import secrets
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import jwt
from pylti1p3.cookie import CookieService
from pylti1p3.exception import LtiException, LtiKeyException, LtiMessageValidationException
from pylti1p3.message_launch import MessageLaunch
from pylti1p3.oidc_login import OIDCLogin
from pylti1p3.registration import Registration, TKeySet
from pylti1p3.request import Request
from pylti1p3.session import SessionService
from pylti1p3.tool_config import ToolConfAbstract
from sqlalchemy import delete, select

from ..web.errors import Refusal
from .database import Database
from .models import Login, Platform
from .platforms import SCORE_SCOPE, PlatformSession, is_secure, registration

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING_CLAIM = "https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings"
GRADES_CLAIM = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
LOGIN_SECONDS = 600
LEEWAY_SECONDS = 60
_KEY_SET_SECONDS = 600
_MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership"
_STAFF = ("Instructor", "Administrator", "ContentDeveloper")
_SITE_ADMINISTRATORS = (
    "http://purl.imsglobal.org/vocab/lis/v2/institution/person#Administrator",
    "http://purl.imsglobal.org/vocab/lis/v2/system/person#Administrator",
)
_key_sets: dict[str, tuple[float, TKeySet]] = {}


@dataclass(frozen=True, kw_only=True)
class Launch:
    """What the tool takes from a launch that passed every check."""

    platform: Platform
    deployment: str
    subject: str
    name: str | None
    email: str | None
    # instructor, learner, or None for an observer or a guest
    role: str | None
    context: str
    resource_link: str | None
    assignment: str | None
    line_item: str | None
    deep_linking: dict[str, Any] | None


def find_platform(database: Database, parameters: Mapping[str, str]) -> Platform:
    issuer, client_id = parameters.get("iss"), parameters.get("client_id")
    if not issuer or not parameters.get("login_hint"):
        raise Refusal(
            "bad_request", "This address only answers an LMS. Open the assignment from your course."
        )
    with database.read() as session:
        found = list(session.scalars(select(Platform).filter_by(issuer=issuer)))
    if client_id:
        found = [platform for platform in found if platform.client_id == client_id]
    elif len(found) > 1:
        found = [
            platform for platform in found if parameters.get("lti_deployment_id") in platform.deployments
        ]
    if len(found) != 1:
        raise Refusal(
            "forbidden",
            f"No platform is registered with issuer {issuer!r} and client ID {client_id!r}. "
            "Whoever runs this server can add it with `nullcline lti register`.",
        )
    return found[0]


def begin_login(
    database: Database, platform: Platform, parameters: Mapping[str, str], storage_target: str | None
) -> tuple[str, str]:
    """The new state, and the platform's address to send the browser to."""
    login = _Login(parameters, registration(platform, database.keys))
    url = login.authorization_url(f"{platform.tool_url}/lti/launch")
    with database.write() as session:
        session.execute(delete(Login).where(Login.expires_at < time.time()))
        session.add(
            Login(
                state=login.issued.state,
                nonce=login.issued.nonce,
                platform_id=platform.id,
                storage_target=storage_target,
                expires_at=time.time() + LOGIN_SECONDS,
            )
        )
    return login.issued.state, url


def find_login(database: Database, state: str) -> Login:
    with database.read() as session:
        login = session.get(Login, state)
    if login is None or login.expires_at < time.time():
        raise _spent()
    return login


def finish_login(database: Database, login: Login, id_token: str) -> Launch:
    """The caller has checked that this browser owns the login's state."""
    try:
        launch = _read_claims(login.platform, _Message(login, id_token, database).checked_claims())
    except LtiException as error:
        raise Refusal("unauthorized", f"The launch was refused. {str(error)[:300]}") from error
    except (AttributeError, LookupError, TypeError) as error:
        raise Refusal("unauthorized", "The launch was refused. Its claims or keys are malformed.") from error
    with database.write() as session:
        if not session.connection().execute(delete(Login).filter_by(state=login.state)).rowcount:
            raise _spent()
    return launch


def _spent() -> Refusal:
    return Refusal(
        "unauthorized", "This launch has expired or was already used. Open the assignment from your course."
    )


def _read_claims(platform: Platform, claims: Mapping[str, Any]) -> Launch:
    kind = claims[CLAIM + "message_type"]
    if kind not in ("LtiResourceLinkRequest", "LtiDeepLinkingRequest"):
        raise LtiException(f"This tool does not answer the message type {kind}.")
    settings = claims[DEEP_LINKING_CLAIM] if kind == "LtiDeepLinkingRequest" else None
    if settings and not is_secure(settings.get("deep_link_return_url")):
        raise LtiException("Its deep_link_return_url is not an https:// address.")
    grades = claims.get(GRADES_CLAIM) or {}
    line_item = grades.get("lineitem") if SCORE_SCOPE in grades.get("scope", ()) else None
    return Launch(
        platform=platform,
        deployment=str(claims[CLAIM + "deployment_id"]),
        subject=str(claims["sub"]),
        name=_text(claims.get("name")),
        email=_text(claims.get("email")),
        role=_role(claims[CLAIM + "roles"]),
        context=str((claims.get(CLAIM + "context") or {}).get("id", "")),
        resource_link=None if settings else str(claims[CLAIM + "resource_link"]["id"]),
        assignment=_text((claims.get(CLAIM + "custom") or {}).get("assignment")),
        line_item=line_item if is_secure(line_item) else None,
        deep_linking=settings,
    )


def _text(value: object) -> str | None:
    return None if value is None else "".join(filter(str.isprintable, " ".join(str(value).split()))) or None


def _role(roles: list[str]) -> str | None:
    """The role in this course decides: Canvas also lists what a student is in other courses."""
    in_course = {
        role.removeprefix(_MEMBERSHIP).lstrip("/#").partition("#")[0]
        for role in roles
        if role.startswith(_MEMBERSHIP) or ":" not in role
    }
    if in_course.intersection(_STAFF):
        return "instructor"
    if "Learner" in in_course:
        return "learner"
    return "instructor" if not in_course and set(roles).intersection(_SITE_ADMINISTRATORS) else None


class _Parameters(Request):
    def __init__(self, values: Mapping[str, str]) -> None:
        self._values = values

    def get_param(self, key: str) -> str:
        return self._values.get(key, "")


class _Issued(SessionService, CookieService):
    """Stands where pylti1p3 expects a session and cookies: the database keeps these two values."""

    def __init__(self, state: str = "", nonce: str = "") -> None:
        self.state = state
        self.nonce = nonce

    def set_cookie(self, name: str, value: str | int, exp: int | None = None) -> None:
        self.state = name

    def save_nonce(self, nonce: str) -> None:
        self.nonce = nonce

    def check_nonce(self, nonce: str) -> bool:
        return nonce == self.nonce


class _Login(OIDCLogin[Any, Any, Any, Any, str]):
    def __init__(self, parameters: Mapping[str, str], known: Registration) -> None:
        self.issued = _Issued()
        self._known = known
        super().__init__(
            _Parameters(parameters),
            ToolConfAbstract(),
            session_service=self.issued,
            cookie_service=self.issued,
        )

    def authorization_url(self, launch_url: str) -> str:
        return self._prepare_redirect_url(launch_url)

    def validate_oidc_login(self) -> Registration:
        return self._known

    def _generate_nonce(self) -> str:
        # The library's own nonce holds the server's MAC address.
        return secrets.token_urlsafe(32)


class _Message(MessageLaunch[Any, Any, Any, Any]):
    """A launch, held to the one registration that its login named."""

    def __init__(self, login: Login, id_token: str, database: Database) -> None:
        issued = _Issued(login.state, login.nonce)
        super().__init__(
            _Parameters({"id_token": id_token}),
            ToolConfAbstract(),
            session_service=issued,
            cookie_service=issued,
            requests_session=PlatformSession(),
        )
        self._platform = login.platform
        self._registration = registration(login.platform, database.keys)
        self.set_auto_validation(False)

    def checked_claims(self) -> Mapping[str, Any]:
        with self._requests_session:
            self.validate_jwt_format().validate_jwt_signature().validate_nonce()
        return self.validate_deployment().validate_message().get_launch_data()

    def _get_request_param(self, key: str) -> str:
        return str(self._request.get_param(key))

    def fetch_public_key(self, key_set_url: str) -> TKeySet:
        """A class launches all at once, so the set is kept; an unknown key ID means that it has rotated."""
        expires_at, key_set = _key_sets.get(key_set_url, (0.0, {"keys": []}))
        wanted = self._jwt["header"].get("kid")
        if expires_at < time.time() or all(key.get("kid") != wanted for key in key_set["keys"]):
            try:
                key_set = {"keys": super().fetch_public_key(key_set_url)["keys"]}
            except (LtiKeyException, LookupError, TypeError) as error:
                raise Refusal(
                    "unavailable",
                    f"The LMS's keys could not be fetched from {key_set_url}. Try again shortly.",
                ) from error
            _key_sets[key_set_url] = (time.time() + _KEY_SET_SECONDS, key_set)
        return key_set

    def validate_jwt_signature(self) -> _Message:
        client_id = self._platform.client_id
        try:
            claims = jwt.decode(
                self._get_id_token(),
                self.get_public_key()[0],
                algorithms=["RS256"],
                audience=client_id,
                issuer=[self._platform.issuer],
                leeway=LEEWAY_SECONDS,
                options={"require": ["exp", "iat", "sub", "nonce", CLAIM + "target_link_uri"]},
            )
        except jwt.PyJWTError as error:
            raise LtiMessageValidationException(f"{error}.") from error
        several = isinstance(claims["aud"], list) and len(claims["aud"]) > 1
        if claims.get("azp", None if several else client_id) != client_id:
            raise LtiMessageValidationException("Its authorized party (azp) is not this tool.")
        return self

    def validate_deployment(self) -> _Message:
        deployment = str(self._get_deployment_id())
        if deployment not in self._platform.deployments:
            raise LtiMessageValidationException(
                f"The deployment {deployment!r} is not registered. "
                "Whoever runs this server can add it with `nullcline lti register --deployment`."
            )
        return self
