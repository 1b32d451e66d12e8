using Microsoft.AspNetCore.Http;

namespace Evenlight.Viewing;

/// <summary>Server-sent events. Each part is sent whenever it has changed, and looked at once more as the server stops, so that a page ends on the final state.</summary>
internal static class EventStream
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    /// <param name="parts">Gives each by its name, and is told whether it is asked for the last time.</param>
    public static async Task SendAsync(HttpContext context, Func<bool, IEnumerable<(string Name, Task<string> Json)>> parts, CancellationToken stopping)
    {
        context.Response.ContentType = "text/event-stream";
        Dictionary<string, string> sent = [];
        Task WriteAsync(string name, string json) => context.Response.WriteAsync($"event: {name}\ndata: {json}\n\n", context.RequestAborted);

        using var either = CancellationTokenSource.CreateLinkedTokenSource(stopping, context.RequestAborted);
        for (bool isLast = false; !isLast && !context.RequestAborted.IsCancellationRequested;)
        {
            isLast = stopping.IsCancellationRequested;
            foreach ((string name, Task<string> part) in parts(isLast))
            {
                if (await part is var json && sent.GetValueOrDefault(name) != json)
                {
                    await WriteAsync(name, sent[name] = json);
                }
            }

            await Task.Delay(Interval, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await WriteAsync("end", "{}");
    }
}
