using System.Diagnostics.Metrics;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Evenlight.Seed;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Metrics;

namespace Evenlight.Viewing;

/// <summary>A job's status as Prometheus metrics, or a fleet's with the label <c>camera</c>. It is made at the first scrape, so a job that nobody scrapes never loads OpenTelemetry.</summary>
internal sealed class JobMetrics : IDisposable
{
    private readonly Meter meter = new("Evenlight");
    private readonly ServiceProvider services = new ServiceCollection().BuildServiceProvider();
    private readonly Func<JsonObject> readStatus;
    private readonly MeterProvider provider;
    private readonly RequestDelegate scrape;

    /// <summary>One status for all the instruments of a scrape, so that they agree.</summary>
    private JsonObject status = [];

    public JobMetrics(Func<JsonObject> readStatus)
    {
        this.readStatus = readStatus;
        string[] states = [JobStatus.Running, JobStatus.Paused, JobStatus.Done, JobStatus.Failed];
        string[] statuses = [FrameStatus.Ok, FrameStatus.Skipped, FrameStatus.Failed, FrameRecord.Pending];
        OfEachJob("state", "1 for the state that the job is in.", job => states.Select(state => Labelled((string?)job["state"] == state ? 1 : 0, "state", state)));
        OfEachJob("frames", "Frames in the ledger.", job => statuses.Select(name => Labelled(Number(job["frames"]![name]!), "status", name)));
        OfEachJob("progress_ratio", "The part of the work that is done.", job => Single(job["fraction"]));
        OfEachJob("frames_per_second", "The recent pace.", job => Single(job["framesPerSecond"]));
        OfEachJob("time_left_seconds", "The estimated time to the end.", job => Single(job["secondsLeft"]));
        OfEachJob("stage_frames_done", "Frames that have passed a stage.", job => Each(job["stages"]!, "stage", "stage", "done"));
        OfEachJob("stage_frames_expected", "Frames that are expected to reach a stage.", job => Each(job["stages"]!, "stage", "stage", "total"));
        OfEachJob("last_good_frame_timestamp_seconds", "The time of the newest frame that is ok, or 0.", job => [new(Staleness.LastGood(job)?.ToUnixTimeSeconds() ?? 0)]);
        OfEachJob("stale", "1 for a camera whose newest good frame is older than its stale-after.", job => Single(job["stale"]));
        OfEachJob("trouble", "1 for a camera whose last run or film failed.", job => job["name"] is null ? [] : [new(job["trouble"] is null ? 0 : 1)]);
        Gauge("queued_tasks", "Tasks that wait for a worker.", () => Single(status["queuedTasks"]));
        Gauge("workers", "Workers by state.", () =>
            status["workers"]!.AsArray().CountBy(worker => (string)worker!["state"]!).Select(group => Labelled(group.Value, "state", group.Key)));
        Gauge("worker_threads", "A worker's compute threads.", () => EachWorker("threads"));
        Gauge("worker_load_ratio", "The busy part of a worker's threads' time.", () => EachWorker("load"));
        Gauge("worker_memory_bytes", "A worker's memory in use.", () => EachWorker("memoryBytes"));
        meter.CreateObservableCounter("evenlight_worker_tasks_done", () => EachWorker("tasksDone"), description: "Tasks that a worker finished.");
        meter.CreateObservableCounter(
            "evenlight_worker_tasks_failed", () => EachWorker("tasksFailed"), description: "Tasks that failed on a worker.");

        provider = Sdk.CreateMeterProviderBuilder()
            .AddMeter(meter.Name)
            .AddPrometheusExporter(options =>
            {
                options.ScrapeResponseCacheDurationMilliseconds = 0;
                options.ScopeInfoEnabled = false;
                options.TargetInfoEnabled = false;
            })
            .Build();
        scrape = new ApplicationBuilder(services).UseOpenTelemetryPrometheusScrapingEndpoint(provider, _ => true, null, null, null).Build();
    }

    public Task ScrapeAsync(HttpContext context)
    {
        status = readStatus();
        return scrape(context);
    }

    public void Dispose()
    {
        provider.Dispose();
        services.Dispose();
        meter.Dispose();
    }

    /// <summary>A node keeps the type that it was made from, and gives its number only as that.</summary>
    private static double Number(JsonNode node) =>
        node.GetValue<object>() is JsonElement parsed ? parsed.GetDouble() : Convert.ToDouble(node.GetValue<object>(), CultureInfo.InvariantCulture);

    private static Measurement<double> Labelled(double value, string label, string? text) =>
        new(value, new KeyValuePair<string, object?>(label, text));

    private void Gauge(string name, string description, Func<IEnumerable<Measurement<double>>> observe) =>
        meter.CreateObservableGauge($"evenlight_{name}", observe, description: description);

    private void OfEachJob(string name, string description, Func<JsonNode, IEnumerable<Measurement<double>>> observe) => Gauge(name, description, () =>
        status["cameras"] is not JsonArray cameras ? observe(status)
            : cameras.SelectMany(camera => observe(camera!).Select(each => new Measurement<double>(each.Value, [new("camera", (string?)camera!["name"]), .. each.Tags]))));

    private static Measurement<double>[] Single(JsonNode? value) => value is null ? [] : [new(Number(value))];

    private static IEnumerable<Measurement<double>> Each(JsonNode list, string label, string nameField, string field) =>
        list.AsArray().Select(item => Labelled(Number(item![field]!), label, (string?)item[nameField]));

    private IEnumerable<Measurement<double>> EachWorker(string field) => Each(status["workers"]!, "worker", "name", field);
}
