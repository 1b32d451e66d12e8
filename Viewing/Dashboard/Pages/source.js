// Where the page's data comes from: the server's API, or the JSON inside a report. The rest of the page sees no difference.

const query = parameters => new URLSearchParams(Object.entries(parameters).filter(([, value]) => value != null));

class ServerSource {
  complete = true;

  async request(path, options) {
    const response = await fetch(`api/${path}`, options);
    const body = await response.json();
    if (!response.ok) throw Object.assign(new Error(body.error), { status: response.status });
    return body;
  }

  /** Calls the handlers for each event, for as long as the page is visible and the server runs. */
  async watch(on) {
    on.status(await this.request('status'));
    let events, ended = false;
    const connect = () => {
      events?.close();
      if (document.hidden || ended) return;
      events = new EventSource('api/events?include=activity,overview');
      for (const name of ['status', 'activity', 'overview']) {
        events.addEventListener(name, event => on[name](JSON.parse(event.data)));
      }
      events.addEventListener('end', () => {
        ended = true;
        events.close();
        on.end();
      });
      events.onopen = () => notify('');
      events.onerror = () => notify(events.readyState === EventSource.CLOSED
        ? 'Evenlight no longer accepts this page. Reload it.'
        : 'The connection to Evenlight is lost. Trying again; the figures below are the last that arrived.');
    };
    document.addEventListener('visibilitychange', connect);
    connect();
  }

  command(path) { return this.request(path, { method: 'POST' }); }

  calendar(filter) { return this.request(`calendar?${query(filter)}`); }

  trends(view) { return this.request(`trends?view=${view}`); }

  frame(id, filter) { return this.request(`frames/${id}?${query(filter)}`); }

  picture(frame, kind, size) {
    // The server works out a change map that the job was not asked for.
    const exists = kind === 'original' || frame.products[kind] || (kind === 'change' && frame.products.reflectance);
    return exists ? `api/frames/${frame.id}/${kind}?${query({ size, name: frame.products[kind] ?? frame.source })}` : null;
  }
}

class ReportSource {
  /** A report is bounded: it holds a sample of the frames, and originals of a few. */
  complete = false;

  constructor(report) { this.report = report; }

  async watch(on) {
    on.status(this.report.status);
    on.overview(this.report.overview);
  }

  async trends(view) { return this.report.trends.find(trends => trends.view === view); }

  async frame(id, filter) {
    const { frames } = this.report;
    const at = frames.findIndex(frame => frame.id === id);
    if (at < 0) throw new Error('This report holds a sample of the frames. “evenlight serve” on its folder shows them all.');
    const fits = frame => Object.entries(filter).every(([name, value]) => value == null || frame[name] === value);
    return { ...frames[at], previous: frames.slice(0, at).findLast(fits)?.id, next: frames.slice(at + 1).find(fits)?.id };
  }

  /** Pictures that are not embedded are looked for beside the report. */
  picture(frame, kind) {
    const held = this.report.pictures[`${frame.id}/${kind}`];
    if (held) return `data:image/${kind === 'mask' ? 'png' : 'jpeg'};base64,${held}`;
    return frame.products[kind]?.split('/').map(encodeURIComponent).join('/') ?? null;
  }
}

const embedded = JSON.parse(byId('embedded').textContent);
const source = embedded ? new ReportSource(embedded) : new ServerSource();
