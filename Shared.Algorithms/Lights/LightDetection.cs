using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

internal sealed record Illumination(LightFit Lights, Opponent Gain, Plane Substitute, Plane Shadow, Vector3 Sky);

internal static class LightDetection
{
    [MethodImpl(Kernel)]
    public static Illumination Of(CanvasFrame frame, Backdrop backdrop, Workspace ws)
    {
        Grid grid = backdrop.Grid;
        int area = grid.Width * grid.Height;
        Opponent f = Opponent.Take(grid.Logs(frame, ws)), r = backdrop.Logs;
        Plane ground = grid.Plane(ws), noise = grid.Plane(ws), sky = grid.Plane(ws), own = f.Brightness;
        Plane d = grid.Plane(ws), u = f.Warmth, v = f.Tint;
        Opponent diff = new(d, u, v);
        frame.Coverage.Draw(grid, ground);
        for (int i = 0; i < area; i += Count)
        {
            sky.Put(i, ground.At(i) * backdrop.Sky.Cells.At(i));
            ground.Put(i, ground.At(i) * Ramp(backdrop.Sky.Cells.At(i), 0.15f, 0));
            noise.Put(i, PowerCode.LogPerCode(own.At(i)));
            d.Put(i, own.At(i) - r.Brightness.At(i));
            u.Put(i, u.At(i) - r.Warmth.At(i));
            v.Put(i, v.At(i) - r.Tint.At(i));
        }

        Vector3 skyLight = Probe.Median(Probe.Of(diff, null, sky, 2000));
        Plane lost = grid.Plane(ws), a = grid.Plane(ws), b = grid.Plane(ws);
        TextureTest.Lost(own, r.Brightness, noise, lost);
        RegionSum regions = TextureTest.Regions(own, d, noise, ws);
        Blur.Box(lost, a, 2);
        for (int i = 0; i < area; i += Count)
        {
            a.Put(i, ground.At(i) * Ramp(a.At(i), 0.1f, -0.1f));
        }

        Vector3[] probe = Probe.Of(diff, null, a, 6000);
        LightFit lights = LightFit.Of(probe);
        Vector3 sun = lights.Sun, shade = lights.Shade;
        bool two = lights.Depth > 0;
        float[] devs = [.. probe.Where(p => p.X >= sun.X).Select(p => p.X - sun.X)];
        float spread = 1.48f * Quantile.Median(devs);
        float ratio = two ? MathF.Exp(-lights.Depth) : 0.5f;

        // Residual chroma, and local sun.
        Plane field = grid.Plane(ws), fu = grid.Plane(ws), fv = grid.Plane(ws);
        float near = two ? MathF.Min(lights.Depth / 2, 0.25f + spread) : 0.25f + 2 * spread;
        for (int i = 0; i < area; i += Count)
        {
            Vector<float> s = ShadeShare(d.At(i) - All(sun.X), ratio);
            u.Put(i, u.At(i) - Mix(All(sun.Y), All(shade.Y), s));
            v.Put(i, v.At(i) - Mix(All(sun.Z), All(shade.Z), s));
            Vector<float> w = ground.At(i) * Ramp(Vector.Abs(u.At(i)) + (Vector.Abs(v.At(i)) * 2), 0.6f, 0.3f);
            a.Put(i, w);
            b.Put(i, w * Ramp(d.At(i) - All(sun.X), -near * 1.2f, -near * 0.8f) * Ramp(d.At(i) - All(sun.X), 0.5f + 2 * spread, 0.3f + 2 * spread));
        }

        Smooth(d, b, field); Smooth(u, a, fu); Smooth(v, a, fv);
        float cu = Tune.Get("cu", 0.05f), cv = Tune.Get("cv", 0.025f), cn = Tune.Get("cn", 1.5f), wt = Tune.Get("wt", 1f), wc = Tune.Get("wc", 1.5f), wb = Tune.Get("wb", 1.2f), bias = Tune.Get("bias", 0.0f);
        float lineSlack = Tune.Get("line", 0.12f) * MathF.Abs(sun.Y - shade.Y), fmax = Tune.Get("fmax", 0.25f), un = Tune.Get("unrest", 0.5f);
        float up = Tune.Get("up", 0.12f) + (2 * spread), down = two ? (lights.Depth * 1.15f) + 0.2f + (2 * spread) : up, huber = Tune.Get("huber", 2f);
        for (int i = 0; i < area; i += Count)
        {
            Vector<float> rel = d.At(i) - field.At(i), s = ShadeShare(rel, ratio);
            fu.Put(i, Clamp(fu.At(i), -fmax, fmax));
            fv.Put(i, Clamp(fv.At(i), -fmax / 2, fmax / 2));
            Vector<float> ru = u.At(i) - fu.At(i), rv = v.At(i) - fv.At(i);
            Vector<float> su = All(cu) + (noise.At(i) * cn) + (s * lineSlack), sv = All(cv) + (noise.At(i) * cn * 0.6f);
            Vector<float> zu = ru / su, zv = rv / (sv + (backdrop.Unrest.At(i) * un));
            Vector<float> colour = Ramp(Vector.SquareRoot((zu * zu) + (zv * zv)), 1.2f, 3f);
            Vector<float> level = Max(Ramp(rel, up, up + 0.3f), Ramp(-rel, down, down + 0.3f));
            a.Put(i, ground.At(i) * ((lost.At(i) * wt) + (colour * wc) + (level * wb) - All(bias)));
            b.Put(i, All(1));
            u.Put(i, Min(Max(ru, su * -huber), su * huber));
            v.Put(i, Min(Max(rv, sv * -huber), sv * huber));
        }

        Tune.Dump?.Invoke("d", d, sun.X - 3, sun.X + 1);
        Tune.Dump?.Invoke("lost", lost, -2, 2);
        Tune.Dump?.Invoke("ev", a, -2, 2);
        regions.Apply(a, b);
        float n0 = Tune.Get("n0", 8), lo = Tune.Get("lo", 0.15f), hi = Tune.Get("hi", 0.35f);
        Plane change = grid.Plane(ws);
        for (int i = 0; i < area; i += Count)
        {
            a.Put(i, a.At(i) / (b.At(i) + All(n0)));
            change.Put(i, Ramp(a.At(i), lo, hi));
        }

        Tune.Dump?.Invoke("mean", a, -1, 1);
        int close = (int)Tune.Get("close", 3), open = (int)Tune.Get("open", 1);
        Morphology.Erode(change, change, open);
        Morphology.Dilate(change, change, close + open);
        Morphology.Erode(change, change, close - (int)Tune.Get("grow", 1));
        Tune.Dump?.Invoke("change", change, 0, 1);
        for (int i = 0; i < area; i += Count)
        {
            a.Put(i, ground.At(i) * (All(1) - change.At(i)));
            d.Put(i, d.At(i) - field.At(i));
        }

        PushPull.Fill(d, a);
        Plane shadow = grid.Plane(ws), sub = grid.Plane(ws);
        Morphology.Dilate(d, b, 1);
        Morphology.Erode(d, sub, 1);
        float liftLo = Tune.Get("liftlo", 0.04f), liftHi = Tune.Get("lifthi", 0.12f);
        for (int i = 0; i < area; i += Count)
        {
            Vector<float> rel = d.At(i), s = ShadeShare(rel, ratio), known = a.At(i);
            shadow.Put(i, two ? (All(1) - Exp(rel)) * (1 / (1 - ratio)) * (All(1) - backdrop.Sky.Cells.At(i)) : All(0));
            Vector<float> edge = Ramp(b.At(i) - sub.At(i), 0.15f, 0.5f);
            Vector<float> lift = Ramp(noise.At(i) - PowerCode.LogPerCode(r.Brightness.At(i)), 0.01f, 0.04f);
            Vector<float> clipped = Ramp(own.At(i), -0.3f, -0.05f);
            sub.Put(i, known * Max(Max(edge, lift), clipped));
            d.Put(i, rel + field.At(i));
            u.Put(i, Mix(All(sun.Y), All(shade.Y), s) + fu.At(i) + (u.At(i) * known));
            v.Put(i, Mix(All(sun.Z), All(shade.Z), s) + fv.At(i) + (v.At(i) * known));
        }

        Tune.Dump?.Invoke("sub", sub, 0, 1);
        return new(lights, diff, sub, shadow, skyLight * new Vector3(1, 0.5f, 0.5f));

        void Smooth(Plane values, Plane known, Plane target)
        {
            Plane coarse = PushPull.Coarse(values, known, 16, ws);
            Blur.Gaussian(coarse, coarse, 1.2f);
            Enlarger.Enlarge(new(grid.Width, grid.Height, 16), coarse, target);
        }
    }

    [MethodImpl(Inline)]
    private static Vector<float> ShadeShare(Vector<float> belowSun, float ratio) =>
        Clamp((Exp(-Max(belowSun, All(-9))) - All(1)) * (ratio / (1 - ratio)), -0.2f, 1);
}
