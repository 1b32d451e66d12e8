using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Evenlight.Viewing;

/// <summary>Decides whom the dashboard answers.</summary>
/// <param name="names">The host names that are this server's.</param>
/// <param name="token">Absent if anyone who can connect may enter.</param>
internal sealed class DashboardGate(IReadOnlyCollection<string> names, bool isLoopback, string? token)
{
    private const string Bearer = "Bearer ";

    /// <summary>
    /// A page elsewhere can point its own name at this address and so count as the same origin (DNS rebinding).
    /// An address in digits cannot be pointed anywhere, and behind NAT it need not be one of ours.
    /// </summary>
    public bool KnowsHost(HttpRequest request) =>
        names.Contains(request.Host.Host, StringComparer.OrdinalIgnoreCase)
        || (IPAddress.TryParse(request.Host.Host, out IPAddress? address) && (!isLoopback || IPAddress.IsLoopback(address)));

    /// <summary>Whether a browser says that another site made the request. Scripts say nothing.</summary>
    public static bool IsFromAnotherOrigin(HttpRequest request)
    {
        // A proxy may end TLS, so the scheme is not compared.
        string? origin = request.Headers.Origin;
        return (string?)request.Headers["Sec-Fetch-Site"] is not (null or "same-origin" or "none")
            || (origin is not null && !string.Equals(origin.Split("://")[^1], request.Host.Value, StringComparison.OrdinalIgnoreCase));
    }

    public bool Admits(HttpRequest request) =>
        token is null
        || Matches(request.Cookies[CookieName(request)])
        || ((string?)request.Headers.Authorization is string header
            && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) && Matches(header[Bearer.Length..]));

    /// <summary>Trades a token in the address for a cookie, so that it does not stay in the address bar.</summary>
    public bool TrySignIn(HttpContext context)
    {
        if (!Matches(context.Request.Query["token"]))
        {
            return false;
        }

        var options = new CookieOptions { HttpOnly = true, Secure = context.Request.IsHttps, SameSite = SameSiteMode.Lax };
        context.Response.Cookies.Append(CookieName(context.Request), token!, options);
        context.Response.Redirect("./");
        return true;
    }

    /// <summary>Browsers share cookies among the ports of a host, where several jobs may run.</summary>
    private static string CookieName(HttpRequest request) => $"evenlight-{request.Host.Port}";

    private bool Matches(string? offered) =>
        token is not null && offered is not null
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(offered), Encoding.UTF8.GetBytes(token));
}
