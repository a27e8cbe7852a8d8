-- An SQLite database as the first schema wrote it, less the tool's keys. Never edit it.
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL,
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE attempts (
	id INTEGER NOT NULL,
	learner_id INTEGER NOT NULL,
	problem INTEGER NOT NULL,
	number INTEGER NOT NULL,
	work JSON NOT NULL,
	result JSON NOT NULL,
	score DOUBLE NOT NULL,
	submitted_at DOUBLE NOT NULL,
	CONSTRAINT pk_attempts PRIMARY KEY (id),
	CONSTRAINT fk_attempts_learner_id FOREIGN KEY(learner_id) REFERENCES learners (id),
	CONSTRAINT uq_attempts_learner_id UNIQUE (learner_id, problem, number)
);
INSERT INTO "attempts" VALUES(1,1,2,1,'{"parts": {}, "points": [{"at": ["0", "0"]}, {"at": ["7", "5"]}]}','{"id": null, "score": 0.5, "parts": [{"part": "fixed_points", "at": null, "point_index": null, "read_as": "\\left(0, 0\\right),\\ \\left(7, 5\\right)", "error": null, "status": "correct", "score": 1.0, "weight": 0.5, "diagnoses": [], "feedback": "Correct.", "hints": [], "needs_review": false}, {"part": "jacobian", "at": null, "point_index": null, "read_as": null, "error": null, "status": "missing", "score": 0.0, "weight": 0.5, "diagnoses": [], "feedback": "Nothing was given for this part.", "hints": ["Differentiate each right-hand side with respect to each variable.", "Multiply out first, then go term by term, holding any other variable constant."], "needs_review": false}], "unread": []}',0.5,1.79786838104162883765e+09);
CREATE TABLE deliveries (
	id INTEGER NOT NULL,
	learner_id INTEGER NOT NULL,
	points DOUBLE NOT NULL,
	maximum DOUBLE NOT NULL,
	submitted_at DOUBLE NOT NULL,
	status TEXT NOT NULL,
	tries INTEGER NOT NULL,
	due_at DOUBLE NOT NULL,
	error TEXT,
	CONSTRAINT pk_deliveries PRIMARY KEY (id),
	CONSTRAINT fk_deliveries_learner_id FOREIGN KEY(learner_id) REFERENCES learners (id)
);
INSERT INTO "deliveries" VALUES(1,1,2.0,14.0,1.79786838104162883765e+09,'pending',0,1.79786838104162883765e+09,NULL);
CREATE TABLE keys (
	id INTEGER NOT NULL,
	private_key TEXT NOT NULL,
	public_key TEXT NOT NULL,
	session_secret TEXT NOT NULL,
	CONSTRAINT pk_keys PRIMARY KEY (id)
);
CREATE TABLE learners (
	id INTEGER NOT NULL,
	link_id INTEGER NOT NULL,
	subject TEXT NOT NULL,
	name TEXT,
	sheet TEXT NOT NULL,
	last_stamp DOUBLE NOT NULL,
	CONSTRAINT pk_learners PRIMARY KEY (id),
	CONSTRAINT fk_learners_link_id FOREIGN KEY(link_id) REFERENCES links (id),
	CONSTRAINT uq_learners_link_id UNIQUE (link_id, subject)
);
INSERT INTO "learners" VALUES(1,1,'student-01','Student 01','559aead08264d5795d390971',0.0);
CREATE TABLE links (
	id INTEGER NOT NULL,
	platform_id INTEGER NOT NULL,
	deployment TEXT NOT NULL,
	context TEXT NOT NULL,
	resource_link TEXT NOT NULL,
	assignment TEXT NOT NULL,
	line_item TEXT,
	released BOOLEAN NOT NULL,
	CONSTRAINT pk_links PRIMARY KEY (id),
	CONSTRAINT fk_links_platform_id FOREIGN KEY(platform_id) REFERENCES platforms (id),
	CONSTRAINT uq_links_platform_id UNIQUE (platform_id, deployment, context, resource_link, assignment)
);
INSERT INTO "links" VALUES(1,1,'deployment-1','course-1','link-1','hw6','https://lms.example.edu/columns/course-1?type_id=7',0);
CREATE TABLE logins (
	state TEXT NOT NULL,
	nonce TEXT NOT NULL,
	platform_id INTEGER NOT NULL,
	storage_target TEXT,
	expires_at DOUBLE NOT NULL,
	CONSTRAINT pk_logins PRIMARY KEY (state),
	CONSTRAINT fk_logins_platform_id FOREIGN KEY(platform_id) REFERENCES platforms (id)
);
CREATE TABLE platforms (
	id INTEGER NOT NULL,
	issuer TEXT NOT NULL,
	client_id TEXT NOT NULL,
	deployments JSON NOT NULL,
	auth_url TEXT NOT NULL,
	token_url TEXT NOT NULL,
	jwks_url TEXT NOT NULL,
	audience TEXT,
	tool_url TEXT NOT NULL,
	CONSTRAINT pk_platforms PRIMARY KEY (id),
	CONSTRAINT uq_platforms_issuer UNIQUE (issuer, client_id)
);
INSERT INTO "platforms" VALUES(1,'https://lms.example.edu','client-1','["deployment-1"]','https://lms.example.edu/auth','https://lms.example.edu/token','https://lms.example.edu/jwks',NULL,'https://tool.example.edu');
CREATE INDEX ix_deliveries_due ON deliveries (status, due_at);
CREATE INDEX ix_deliveries_learner ON deliveries (learner_id);
COMMIT;
