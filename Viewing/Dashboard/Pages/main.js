// Joins the source to the parts of the page.

const showcase = new Showcase();
const calendar = new Calendar();
const trends = new Trends();
const activity = new Activity();
const regions = new Regions();
const latest = {};

function showStatus(status) {
  latest.status = status;
  document.body.classList.add('has-job');
  document.body.classList.toggle('live', status.live);
  showState(status);
  showSummary(status, latest.overview);
  if (status.live) showWorkers(status);
}

function showOverview(overview) {
  if (!latest.overview) followAddress();
  latest.overview = overview;
  showHeading(overview);
  showSummary(latest.status, overview);
  // A job's last overview comes as its server closes, when new pictures can no longer be had.
  const closing = latest.status.live && ['done', 'failed'].includes(latest.status.phase);
  if (!closing) showcase.update(overview);
  calendar.update(overview);
  trends.update(overview);
  if (!closing) regions.update(overview);
  showAltered(overview);
  showViews(overview);
  showReasons(overview);
}

function showEnd() {
  const { status } = latest;
  const cutShort = status.live && (status.state === 'running' || status.state === 'paused');
  const ending = isComplete(status) ? { state: 'done', phase: 'done' } : { state: 'paused', phase: 'interrupted' };
  showStatus({ ...status, live: false, ...(cutShort && ending) });
  if (status.live) showcase.close();
  notify(status.live && isComplete(status)
    ? 'The job has ended and its dashboard has closed. Open report.html in the output folder, or run “evenlight serve” on it.'
    : 'Evenlight has stopped. Reload this page once it runs again.');
}

function showSignIn() {
  const form = byId('sign-in');
  form.hidden = false;
  form.token.focus();
  byId('sign-in-error').hidden = !new URLSearchParams(location.search).has('token');
  form.onsubmit = event => {
    event.preventDefault();
    location.search = query({ token: form.token.value.trim() });
  };
}

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
prefersDark.onchange = redrawInNewTheme;

function setTheme(theme) {
  document.documentElement.dataset.theme = theme;
  redrawInNewTheme();
}

/** Some browsers refuse storage to a page opened from disk; the choice then lasts until it closes. */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

actions.theme = () => {
  const isDark = (document.documentElement.dataset.theme || (prefersDark.matches ? 'dark' : 'light')) === 'dark';
  setTheme(isDark ? 'light' : 'dark');
  withStorage(storage => storage.setItem('evenlight-theme', document.documentElement.dataset.theme));
};

setTheme(withStorage(storage => storage.getItem('evenlight-theme')) ?? '');

// A picture that is missing, as when a report was moved out of its folder, leaves a plain tile.
document.addEventListener('error', event => { if (event.target.matches?.('.thumb img')) event.target.hidden = true; }, true);

source.watch({ status: showStatus, overview: showOverview, activity: data => activity.update(data), end: showEnd })
  .catch(error => (error.status === 401 ? showSignIn() : notify(`Evenlight does not answer: ${error.message}`)));
