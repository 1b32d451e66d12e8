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
        Habits habits = backdrop.Habits;
        Opponent f = Opponent.Take(grid.Logs(frame, ws)), r = backdrop.Logs;
        Plane ground = grid.Plane(ws), noise = grid.Plane(ws), sky = grid.Plane(ws), own = f.Brightness;
        Plane d = grid.Plane(ws), u = f.Warmth, v = f.Tint, printed = grid.Plane(ws), cnoise = grid.Plane(ws);
        Opponent diff = new(d, u, v);
        frame.Coverage.Draw(grid, ground);
        backdrop.Printed.Pixels.CopyTo(printed.Pixels);
        backdrop.Overlay.Draw(frame.Placing, grid, printed);
        for (int i = 0; i < area; i += Count)
        {
            Vector<float> seen = ground.At(i) * (All(1) - printed.At(i));
            sky.Put(i, seen * backdrop.Sky.Cells.At(i));
            ground.Put(i, seen * Ramp(backdrop.Sky.Cells.At(i), 0.15f, 0));
            noise.Put(i, PowerCode.LogPerCode(own.At(i)));
            cnoise.Put(i, PowerCode.LogPerCode(own.At(i) - ((Vector.Abs(u.At(i)) + Vector.Abs(v.At(i))) * 0.5f)));
            d.Put(i, own.At(i) - r.Brightness.At(i));
            u.Put(i, u.At(i) - r.Warmth.At(i));
            v.Put(i, v.At(i) - r.Tint.At(i));
        }

        Vector3 skyLight = Probe.Median(Probe.Of(diff, null, sky, 2000)) * new Vector3(1, 0.5f, 0.5f);
        Plane lost = grid.Plane(ws), a = grid.Plane(ws), b = grid.Plane(ws), c = sky;
        TextureTest.Lost(own, r.Brightness, noise, lost);
        RegionSum regions = TextureTest.Regions(own, d, noise, ws);
        Blur.Box(lost, a, 2);
        for (int i = 0; i < area; i += Count)
        {
            a.Put(i, ground.At(i) * Ramp(a.At(i), 0.15f, 0.05f));
            b.Put(i, a.At(i) * backdrop.Steady.At(i));
        }

        Vector3[] probe = Probe.Of(diff, null, a, 6000), steady = Probe.Of(diff, null, b, 3000);
        LightFit lights = LightFit.Of(probe);
        Vector3 sun = lights.Sun, shade = lights.Shade;
        bool two = lights.Depth > 0;
        float[] devs = [.. probe.Where(p => p.X >= sun.X).Select(p => p.X - sun.X)];
        float spread = 1.48f * Quantile.Median(devs), ratio = lights.Ratio;
        {
            float S(Vector3 p) => LightFit.Shadiness(All(p.X - sun.X), ratio)[0];
            Vector3 Near(Vector3 light, Func<Vector3, bool> f)
            {
                Vector3[] some = [.. steady.Where(f).Select(p => p - Vector3.Lerp(sun, shade, S(p)))];
                return Probe.Median(some) * new Vector3(0, 1, 1) * (some.Length / (some.Length + 20f)) + light;
            }
            (sun, shade) = two ? (Near(sun, p => S(p) < 0.5f), Near(shade, p => S(p) >= 0.5f)) : (Near(sun, _ => true), Near(sun, _ => true));
            lights = new(sun, shade);
        }

        // Residual chroma, and local sun.
        Plane field = grid.Plane(ws), fu = grid.Plane(ws), fv = grid.Plane(ws);
        float near = two ? MathF.Min(lights.Depth / 2, 0.25f + spread) : 0.25f + 2 * spread;
        for (int i = 0; i < area; i += Count)
        {
            Vector<float> s = LightFit.Shadiness(d.At(i) - All(sun.X), ratio), haze = backdrop.Sky.Near.At(i);
            u.Put(i, u.At(i) - Mix(Mix(All(sun.Y), All(shade.Y), s), All(skyLight.Y), haze));
            v.Put(i, v.At(i) - Mix(Mix(All(sun.Z), All(shade.Z), s), All(skyLight.Z), haze));
            Vector<float> w = ground.At(i) * Ramp(Vector.Abs(u.At(i)) + (Vector.Abs(v.At(i)) * 2), 0.8f, 0.4f);
            a.Put(i, w * MulAdd(backdrop.Steady.At(i), All(0.98f), All(0.02f)));
            b.Put(i, w * Ramp(d.At(i) - All(sun.X), -near * 1.2f, -near * 0.8f) * Ramp(d.At(i) - All(sun.X), 0.5f + 2 * spread, 0.3f + 2 * spread));
        }

        Smooth(d, b, field); Smooth(u, a, fu); Smooth(v, a, fv);
        float cu = Tune.Get("cu", 0.04f), cv = Tune.Get("cv", 0.025f), cn = Tune.Get("cn", 1.5f), wt = Tune.Get("wt", 1f), wc = Tune.Get("wc", 1.5f), wb = Tune.Get("wb", 1.2f), bias = Tune.Get("bias", 0.0f);
        float lineSlack = Tune.Get("line", 0.12f) * MathF.Abs(sun.Y - shade.Y), fmax = Tune.Get("fmax", 0.3f), un = Tune.Get("unrest", 0.5f);
        float up = Tune.Get("up", 0.12f) + (2 * spread), down = two ? (lights.Depth * 1.15f) + 0.2f + (2 * spread) : up, huber = Tune.Get("huber", 2f);
        Plane rough = grid.Plane(ws), stark = grid.Plane(ws);
        float glow = two ? 1 : 0.3f;
        for (int i = 0; i < area; i += Count)
        {
            Vector<float> rel = d.At(i) - field.At(i), s = LightFit.Shadiness(rel, ratio);
            fu.Put(i, Clamp(fu.At(i), -fmax, fmax));
            fv.Put(i, Clamp(fv.At(i), -fmax / 2, fmax / 2));
            Vector<float> ru = u.At(i) - fu.At(i), rv = v.At(i) - fv.At(i);
            Vector<float> su = All(cu) + (cnoise.At(i) * cn) + (s * lineSlack) + (habits.Warmth.At(i) * un), sv = All(cv) + (cnoise.At(i) * cn * 0.6f);
            Vector<float> zu = ru / su, zv = rv / (sv + (habits.Tint.At(i) * un));
            Vector<float> colour = Ramp(Vector.SquareRoot((zu * zu) + (zv * zv)), 1.2f, 3f);
            Vector<float> beyond = Max(rel - Max(All(up), MulAdd(habits.Glow.At(i), All(glow), All(0.15f))), -rel - All(down));
            Vector<float> level = Ramp(beyond, 0, 0.3f);
            a.Put(i, ground.At(i) * ((lost.At(i) * wt) + (colour * wc) + (level * wb)));
            b.Put(i, All(1));
            u.Put(i, Min(Max(ru, su * -huber), su * huber));
            v.Put(i, Min(Max(rv, sv * -huber), sv * huber));
            rough.Put(i, rv * ground.At(i) * (All(1) - backdrop.Steady.At(i)));
            stark.Put(i, Ramp(beyond - (habits.Roughness.At(i) * 4) - (noise.At(i) * 4), 0, 0.2f));
            d.Put(i, rel);
        }

        Tune.Dump?.Invoke("d", d, -3, 1);
        Tune.Dump?.Invoke("ev", a, -2, 2);
        regions.Apply(a, b);
        float n0 = Tune.Get("n0", 8), lo = Tune.Get("lo", 0.2f), wide = Tune.Get("wide", 0.2f);
        Plane change = grid.Plane(ws);
        for (int i = 0; i < area; i += Count)
        {
            a.Put(i, a.At(i) / (b.At(i) + All(n0)));
            b.Put(i, ground.At(i) * LightFit.Shadiness(d.At(i), ratio));
        }

        float usual = two ? Quantile.Of(Array.ConvertAll(Probe.Of(new(a, a, a), null, b, 6000), p => p.X), Tune.Get("q", 0.6f)) : 0;
        float extra = Math.Clamp(usual + Tune.Get("over", 0.4f) - lo, 0, Tune.Get("most", 0.5f));
        if (Tune.Dump is not null) Console.WriteLine($"usual {usual} spread {spread}");
        for (int i = 0; i < area; i += Count)
        {
            Vector<float> least = All(lo) + (Ramp(b.At(i), 0.05f, 0.3f) * extra);
            change.Put(i, Ramp(a.At(i) - least, 0, wide));
            stark.Put(i, stark.At(i) * Ramp(a.At(i), -0.15f, 0.05f));
        }

        Tune.Dump?.Invoke("mean", a, -1, 1);
        int close = (int)Tune.Get("close", 3), open = (int)Tune.Get("open", 1);
        Morphology.Erode(change, change, open);
        for (int i = 0; i < area; i += Count)
        {
            change.Put(i, Max(change.At(i), All(0)));
        }
        Morphology.Dilate(change, change, close + open);
        Morphology.Erode(change, change, close - (int)Tune.Get("grow", 1));
        Morphology.Dilate(stark, stark, 1);

        // Foliage.
        Plane coarse = PushPull.Coarse(rough, ground, 8, ws);
        coarse = coarse.Map(MathF.Abs);
        Morphology.Dilate(coarse, coarse, 1);
        Blur.Box(coarse, coarse, 1);
        Enlarger.Enlarge(new(grid.Width, grid.Height, 8), coarse, rough);
        float kr = Tune.Get("kr", 5), ks = Tune.Get("ks", 0.6f), r0 = Tune.Get("r0", 0.03f);
        for (int i = 0; i < area; i += Count)
        {
            change.Put(i, Max(change.At(i), stark.At(i)));
            Vector<float> known = ground.At(i) * (All(1) - change.At(i)), skyCell = Ramp(backdrop.Sky.Cells.At(i), 0.5f, 1);
            a.Put(i, known);
            c.Put(i, Max(known, skyCell));
            d.Put(i, Mix(d.At(i), All(skyLight.X) - field.At(i), skyCell));
            Vector<float> lifted = Ramp(noise.At(i) - PowerCode.LogPerCode(r.Brightness.At(i)), 0.025f, 0.01f);
            rough.Put(i, lifted * ((Max(habits.Roughness.At(i) - All(r0), All(0)) * kr) + (Ramp(rough.At(i), 0.05f, 0.15f) * Ramp(habits.Roughness.At(i), 0.005f, 0.03f) * ks)));
        }

        Tune.Dump?.Invoke("change", change, 0, 1);
        PushPull.Fill(d, c);
        Plane shadow = grid.Plane(ws), sub = grid.Plane(ws);
        for (int i = 0; i < area; i += Count)
        {
            c.Put(i, d.At(i) * d.At(i));
        }

        int radius = (int)Tune.Get("radius", 4);
        Blur.Box(d, b, radius);
        Blur.Box(c, c, radius);
        for (int i = 0; i < area; i += Count)
        {
            Vector<float> variance = Max(c.At(i) - (b.At(i) * b.At(i)), All(1e-4f)), sharp = variance / MulAdd(rough.At(i), rough.At(i), variance);
            d.Put(i, Mix(b.At(i), d.At(i), sharp));
            a.Put(i, a.At(i) * sharp * sharp);
        }

        Tune.Dump?.Invoke("lost", a, 0, 1);
        Morphology.Dilate(d, b, 1);
        Morphology.Erode(d, sub, 1);
        float cap = backdrop.Brightest + 0.3f, subk = Tune.Get("sub", 1);
        for (int i = 0; i < area; i += Count)
        {
            Vector<float> rel = d.At(i), known = a.At(i), haze = backdrop.Sky.Near.At(i);
            shadow.Put(i, two ? (All(1) - Exp(rel)) * (1 / (1 - ratio)) * (All(1) - backdrop.Sky.Cells.At(i)) : All(0));
            rel = Max(rel, Min(own.At(i) - All(cap) - field.At(i), All(0)));
            Vector<float> s = LightFit.Shadiness(rel, ratio);
            Vector<float> edge = Ramp(b.At(i) - sub.At(i), 0.15f, 0.5f);
            Vector<float> lift = Ramp(noise.At(i) - PowerCode.LogPerCode(r.Brightness.At(i)), 0.005f, 0.03f);
            Vector<float> clipped = Ramp(own.At(i), -0.3f, -0.05f);
            sub.Put(i, known * Max(Max(edge, lift), clipped) * subk);
            d.Put(i, rel + field.At(i));
            u.Put(i, Mix(Mix(All(sun.Y), All(shade.Y), s), All(skyLight.Y), haze) + fu.At(i) + (u.At(i) * known));
            v.Put(i, Mix(Mix(All(sun.Z), All(shade.Z), s), All(skyLight.Z), haze) + fv.At(i) + (v.At(i) * known));
        }

        Tune.Dump?.Invoke("sub", sub, 0, 1);
        return new(lights, diff, sub, shadow, skyLight);

        void Smooth(Plane values, Plane known, Plane target)
        {
            Plane coarse = PushPull.Coarse(values, known, 16, ws);
            Blur.Gaussian(coarse, coarse, 1.2f);
            Enlarger.Enlarge(new(grid.Width, grid.Height, 16), coarse, target);
        }
    }
}
