using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace Evenlight.Viewing;

/// <summary>What a dashboard shows: one job, or a fleet.</summary>
internal interface ISite : IDisposable
{
    JsonObject Status();

    /// <summary>Null where there is none. A page holds no data.</summary>
    Page? PageAt(string[] route);

    /// <summary>For a request that has passed the gate.</summary>
    Task HandleAsync(HttpContext context, string[] route);
}
