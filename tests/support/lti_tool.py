"""The LTI tool in this process, registered with a loopback LMS."""

import re
import time

import pytest
from sqlalchemy import select

from nullcline.app.lti import platforms
from nullcline.app.lti.outbox import Outbox
from nullcline.app.lti.routes import lti_routes
from nullcline.app.web.application import create_app

from .lms import CLIENT_ID, DEPLOYMENT, INSTRUCTOR
from .server import make_service

TOOL_URL = "https://tool.example.edu"
# Answers to the assignment's second problem.
ORIGIN_ONLY = {"parts": {}, "points": [{"at": ["0", "0"]}]}
BOTH_POINTS = {"parts": {}, "points": [{"at": ["0", "0"]}, {"at": ["7", "5"]}]}
JACOBIAN = ["10 - 2y", "-2x", "3y", "3x - 21"]
RIGHT = {**BOTH_POINTS, "parts": {"jacobian": JACOBIAN}}
# For a test that does not depend on the database.
sqlite_only = pytest.mark.parametrize("location", ["sqlite"], indirect=True)


class Tool:
    """Time stands still for its outbox until `send` moves it on."""

    def __init__(self, lms, database, *folders):
        self.lms, self.database = lms, database
        self.app = create_app(service := make_service(*folders))
        self.app.config.update(SERVER_NAME="tool.example.edu", PREFERRED_URL_SCHEME="https")
        self.app.register_blueprint(lti_routes(service, database))
        self.now = time.time() + 600
        self.outbox = Outbox(database, lambda: self.now)
        lms.tool_url, lms.tool_keys = TOOL_URL, self.browser().get("/lti/jwks").json
        self.register(CLIENT_ID)

    def register(self, client_id):
        platforms.register(
            self.database, self.lms.url, client_id, [DEPLOYMENT], tool_url=TOOL_URL, **self.lms.addresses
        )

    def browser(self):
        return self.app.test_client()

    def log_in(self, user="student-01", **visit):
        """A browser that has begun a launch, and the form that it is about to post."""
        browser = self.browser()
        form = self.lms.authorize(browser.get(self.lms.login_url(user, **visit)).location)
        return browser, {"state": form["state"], "id_token": form["id_token"]}

    def launch(self, user="student-01", **visit):
        browser, form = self.log_in(user, **visit)
        response = browser.post("/lti/launch", data=form)
        assert response.status_code == 200, response.text
        return Visitor(self, re.search('data-pass="(.*?)"', response.text)[1])

    def instructor(self, **visit):
        return self.launch("instructor-01", roles=[INSTRUCTOR], **visit)

    def send(self, after=2):
        self.now += after
        self.outbox.send_due()

    def rows(self, model):
        with self.database.read() as session:
            return list(session.scalars(select(model).order_by(*model.__table__.primary_key)))


class Visitor:
    def __init__(self, tool, token):
        self.tool, self.token = tool, token
        self.id = self.call("home").get("learner", {}).get("id")

    def post(self, path, **body):
        return self.tool.browser().post(
            f"/lti/{path}", json=body, headers={"Authorization": f"Bearer {self.token}"}
        )

    def call(self, path, **body):
        response = self.post(path, **body)
        assert response.status_code == 200, response.json
        return response.json

    def problem(self, number, action):
        return f"learners/{self.id}/problems/{number}/{action}"

    def submit(self, work=ORIGIN_ONLY, problem=2):
        return self.post(self.problem(problem, "check"), work=work)
