// A launch without cookies: the LMS's page keeps the state between the login and the launch.

const ANSWER_MS = 3000;
const form = document.getElementById("storage");
const { target, origin, state, next } = JSON.parse(form.dataset.storage);

function ask(subject, fields) {
  return new Promise((resolve, reject) => {
    const frame = target === "_parent" ? parent : parent.frames[target];
    const id = crypto.randomUUID();
    addEventListener("message", ({ data, origin: sender }) => {
      if (sender !== origin || data?.subject !== `${subject}.response` || data.message_id !== id) return;
      (data.error ? reject : resolve)(data);
    });
    frame.postMessage({ subject, message_id: id, key: state, ...fields }, origin);
    setTimeout(reject, ANSWER_MS);
  });
}

try {
  if (next) {
    await ask("lti.put_data", { value: state });
    location.replace(next);
  } else {
    form.elements.stored_state.value = (await ask("lti.get_data", {})).value || "none";
    form.submit();
  }
} catch {
  form.hidden = true;
  document.getElementById("blocked").hidden = false;
}
